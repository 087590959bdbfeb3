"""Compare the physiology with NeuroKit2 and CapnoBase's rater, for docs/validation/physiology.md.

NeuroKit2 is no dependency, so install it apart from the project:

    pip install --target neurokit neurokit2
    python -m benchmarks.physiology --neurokit neurokit
"""

import argparse
import sys
import time
import warnings
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from scipy.io import loadmat

from benchmarks.data import RECORDINGS
from benchmarks.real_pairs import real_pairs
from benchmarks.reproduction.page import table
from benchmarks.validation_page import PAGE, replace_section
from cdvec.analysis.physiology import measure_physiology
from cdvec.model import spans
from cdvec.model.arrays import Floats
from cdvec.model.marks import BeatEdits
from cdvec.model.physiology import MEASURES, Physiology
from cdvec.model.recording import Channel
from cdvec.signals.breaths import Breaths, find_breaths
from cdvec.signals.rhythm import Rhythm, find_rhythm

NO_MARKS = spans.as_spans([])
CAPNOBASE_HZ, MARSH_HZ = 300, 250
PIECE_S = 300
Pairs = dict[str, list[tuple[float | None, float]]]
"""By measure, our value and the reference's."""


def measured(rhythm: Rhythm, breaths: Breaths) -> Physiology:
    return measure_physiology(rhythm, breaths, BeatEdits())


def found_in(ecg: Channel, breathing: Channel) -> tuple[Rhythm, Breaths]:
    return find_rhythm(ecg, NO_MARKS, BeatEdits()), find_breaths(breathing, NO_MARKS)


def capnobase(folder: Path) -> Iterator[tuple[Rhythm, Breaths, Floats, Floats]]:
    """Our beats and breaths, and the rater's intervals in ms and starts of breathing in.

    The rater marked no beats inside artefacts, so an interval that touches one is NaN.
    """
    for path in sorted(folder.glob("capnobase/*.mat")):
        with h5py.File(path) as file:
            ecg, co2 = (
                Channel.from_samples(name, file[f"signal/{name}/y"][:].ravel(), CAPNOBASE_HZ)
                for name in ("ecg", "co2")
            )
            beats, artefacts, breaths = (
                (file[f"labels/{name}/x"][:].ravel() - 1) / CAPNOBASE_HZ
                for name in ("ecg/peak", "ecg/artif", "co2/startinsp")
            )
        is_spoilt = spans.overlapping(np.c_[beats[:-1], beats[1:]], spans.as_spans(artefacts))
        yield *found_in(ecg, co2), np.where(is_spoilt, np.nan, 1000 * np.diff(beats)), breaths


def against_rater(folder: Path) -> Pairs:
    pairs: Pairs = defaultdict(list)
    for rhythm, breaths, periods, rated_breaths in capnobase(folder):
        ours = measured(rhythm, breaths)
        for name, value in {
            "heart_rate_bpm": 60_000 / np.nanmean(periods),
            "sdnn_ms": np.nanstd(periods, ddof=1),
            "rmssd_ms": np.sqrt(np.nanmean(np.diff(periods) ** 2)),
            "breathing_rate_per_min": 60 / np.diff(rated_breaths).mean(),
        }.items():
            pairs[name].append((getattr(ours, name), value))
    return pairs


def volunteers(folder: Path) -> Iterator[tuple[Channel, Channel]]:
    yield from ((pair.x, pair.y) for name, pair in real_pairs(folder).items() if name[0] == "f")
    for person in sorted(folder.glob("marsh/*")):
        ecg, belt = (
            Channel.from_samples(name, [*loadmat(person / name).values()][-1].ravel(), MARSH_HZ)
            for name in ("ECG.mat", "IP.mat")
        )
        yield ecg, belt


def against_neurokit(folder: Path, nk: Any) -> Pairs:
    """On five-minute pieces with no interval left out, since NeuroKit2 would keep them all."""
    pairs: Pairs = defaultdict(list)
    for ecg, belt in volunteers(folder):
        rhythm, breaths = found_in(ecg, belt)
        for start in np.arange(10, ecg.end_s - PIECE_S, PIECE_S):
            piece = rhythm.between(start, start + PIECE_S)
            trace = belt.samples[round(start * belt.rate_hz) :][: round(PIECE_S * belt.rate_hz)]
            if piece.plausible.all() and np.isfinite(trace).all():
                ours = measured(piece, breaths.between(start, start + PIECE_S))
                theirs = by_neurokit(nk, piece.beats_s - start, trace, round(belt.rate_hz))
                for name, value in theirs.items():
                    pairs[name].append((getattr(ours, name), value))
    return pairs


def by_neurokit(nk: Any, beats_s: Floats, trace: Floats, rate_hz: int) -> dict[str, float]:
    """NeuroKit2's measures of our beats, with the breaths that it finds itself."""
    peaks = np.round(1000 * beats_s).astype(int)
    signals, marks = nk.rsp_process(trace, sampling_rate=rate_hz)
    coarse = np.round(rate_hz * beats_s).astype(int)
    signals["ECG_Rate"] = nk.signal_rate(coarse, rate_hz, desired_length=len(trace))
    swing = nk.hrv_rsa(signals, signals, coarse, sampling_rate=rate_hz)
    times = nk.hrv_time(peaks, sampling_rate=1000)
    powers = nk.hrv_frequency(peaks, sampling_rate=1000, normalize=False, interpolation_rate=4)
    return {
        "heart_rate_bpm": 60_000 / times["HRV_MeanNN"][0],
        "sdnn_ms": times["HRV_SDNN"][0],
        "rmssd_ms": times["HRV_RMSSD"][0],
        "lf_ms2": powers["HRV_LF"][0],
        "hf_ms2": powers["HRV_HF"][0],
        "breathing_rate_per_min": 60 * rate_hz / np.diff(marks["RSP_Troughs"]).mean(),
        "resphrv_ms": swing["RSA_P2T_Mean"],
    }


def agreement(pairs: Pairs) -> str:
    rows = []
    for name, values in pairs.items():
        ours, theirs = np.array([each for each in values if each[0] is not None]).T
        errors = 100 * (ours / theirs - 1)
        figures = np.median(np.abs(errors)), np.median(errors), np.abs(errors).max()
        rows.append(
            (
                MEASURES[name].title,
                f"{len(ours)} of {len(values)}",
                *(f"{each:z.2f} %".replace("-", "−") for each in figures),
                f"{np.corrcoef(ours, theirs)[0, 1]:.3f}",
            )
        )
    return table(("Measure", "Not blank", "Median error", "Median bias", "Worst", "r"), rows)


def seconds_for_a_day(ecg: Channel, belt: Channel) -> float:
    """The time to find the breaths and take every measure, once the beats are known."""
    rhythm, _ = found_in(ecg, belt)
    count = round(86_400 / np.mean(rhythm.periods_s))
    periods, plausible = np.resize(rhythm.periods_s, count), np.resize(rhythm.plausible, count)
    day = Rhythm(np.r_[0, np.cumsum(periods)], np.ones(count, bool), plausible, 0, 86_400)
    samples = np.resize(belt.samples, round(86_400 * belt.rate_hz))
    long_belt = Channel.from_samples("Resp", samples, belt.rate_hz)
    began = time.process_time()
    measured(day, find_breaths(long_belt, NO_MARKS))
    return time.process_time() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--recordings", type=Path, default=RECORDINGS, metavar="FOLDER")
    parser.add_argument("--neurokit", default=".", metavar="FOLDER")
    arguments = parser.parse_args()
    sys.path.append(arguments.neurokit)
    import neurokit2

    warnings.simplefilter("ignore", neurokit2.misc.NeuroKitWarning)
    folder = arguments.recordings
    sections = {
        "rater": agreement(against_rater(folder)),
        "neurokit": f"NeuroKit2 {neurokit2.__version__}:\n\n"
        + agreement(against_neurokit(folder, neurokit2)),
        "speed": "With the beats known, the breaths and all measures of 24 hours at 250 Hz take "
        f"{seconds_for_a_day(*next(volunteers(folder))):.1f} s of processor time.",
    }
    for name, text in sections.items():
        print(text, end="\n\n")
        replace_section(name, text, PAGE.with_suffix("") / "physiology.md")


if __name__ == "__main__":
    main()
