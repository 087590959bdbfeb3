"""Score the beats against people's labels and plain sleepecg, for docs/validation/beats.md.

Run it from the project's folder: python -m benchmarks.beats [SECTION]...
"""

import sys
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any
from unittest import mock

import h5py
import numpy as np
import wfdb
from sleepecg import detect_heartbeats

import cdvec
from benchmarks.data import RECORDINGS
from benchmarks.reproduction.page import table
from benchmarks.validation_page import PAGE, replace_section
from cdvec.model import spans
from cdvec.model.arrays import Flags, Floats, Ints
from cdvec.model.marks import BeatEdits
from cdvec.model.recording import Channel
from cdvec.signals import qrs
from cdvec.signals.rhythm import Rhythm, find_rhythm
from cdvec.systems.cardiorespiratory import Person, record

MATCH_S = 0.15
NO_MARKS = spans.as_spans([])
BEAT_LABELS, NORMAL = list("NLRBAaJSVrFejnE/fQ?"), list("NLR")
ECTOPIC = {"Ventricular": ["V", "E"], "Fusion": ["F"], "Supraventricular": list("AaJS")}
SCORES = ("Beats", "Sensitivity", "Precision", "Period error, median / RMS")
# Each step around sleepecg, with a stand-in that does nothing.
STEPS: dict[str, tuple[str, Callable[..., Any]]] = {
    "moving ripples onto complexes": ("_moved_onto_complexes", lambda found, *_: found),
    "adding overlooked complexes": ("_with_overlooked", lambda found, *_: found),
    "adding wide complexes": ("_with_wide", lambda found, *_: found),
    "dropping what does not stand out": ("_stand_out", lambda found, _: found >= 0),
}


@dataclass(frozen=True)
class Labelled:
    name: str
    channel: Channel
    beats_s: Floats
    labels: Any = None
    """One letter a beat; None if all are normal."""

    def has(self, letters: Sequence[str]) -> Flags:
        return np.isin(["N"] * len(self.beats_s) if self.labels is None else self.labels, letters)


def mitdb(lead: int = 0) -> Iterator[Labelled]:
    for header in sorted((RECORDINGS / "mitdb").glob("*.hea")):
        notes = wfdb.rdann(str(header.with_suffix("")), "atr")
        is_beat, ecg = np.isin(notes.symbol, BEAT_LABELS), cdvec.read(header).channels[lead]
        times = notes.sample[is_beat] / ecg.rate_hz
        yield Labelled(header.stem, ecg, times, np.array(notes.symbol)[is_beat])


def capnobase(name: str) -> Iterator[Labelled]:
    for path in sorted((RECORDINGS / "capnobase").glob("*.mat")):
        with h5py.File(path) as file:
            samples, peaks = file[f"signal/{name}/y"][0], file[f"labels/{name}/peak/x"][:, 0]
        yield Labelled(path.stem, Channel.from_samples(name, samples, 300), (peaks - 1) / 300)


def by_their_ecg(folder: str, pattern: str, number: int, end_s: float) -> Iterator[Labelled]:
    """A pulse or pressure channel, with the ECG's beats as its labels."""
    for header in sorted((RECORDINGS / folder).glob(pattern)):
        channels = cdvec.read(header).channels
        whole = channels[number]
        samples = whole.samples[: round(end_s * whole.rate_hz)]
        wave = Channel.from_samples(whole.name, samples, whole.rate_hz)
        beats_s = rhythm_of(channels[1 if number == 0 else 0]).beats_s
        yield Labelled(header.stem, wave, beats_s[beats_s < end_s])


def rhythm_of(channel: Channel, marked: Floats = NO_MARKS) -> Rhythm:
    return find_rhythm(channel, marked, BeatEdits())


def ours(case: Labelled) -> Floats:
    return rhythm_of(case.channel).beats_s


def plain(case: Labelled) -> Floats:
    rate_hz = case.channel.rate_hz
    return np.asarray(detect_heartbeats(np.nan_to_num(case.channel.samples), rate_hz) / rate_hz)


def after_travel(case: Labelled) -> Floats:
    """Our pulses, less the delay at which most of them meet a label."""
    found = ours(case)
    delays = np.arange(-0.2, 0.7, 0.02)
    apart = [np.abs(found[nearest(case.beats_s, found - by)] - by - case.beats_s) for by in delays]
    return np.asarray(found - delays[np.minimum(apart, MATCH_S).mean(axis=1).argmin()])


def nearest(times_s: Floats, among_s: Floats) -> Ints:
    return np.searchsorted((among_s[:-1] + among_s[1:]) / 2, times_s)


def matched(case: Labelled, found_s: Floats) -> tuple[Ints, Flags, Flags]:
    """Each label's nearest detection, whether it is a hit, and the intervals found whole."""
    numbers = nearest(case.beats_s, found_s)
    hit = np.abs(found_s[numbers] - case.beats_s) <= MATCH_S
    hit &= ~np.r_[False, hit[:-1] & (np.diff(numbers) == 0)]
    return numbers, hit, hit[1:] & hit[:-1] & (np.diff(numbers) == 1)


def scores(cases: Sequence[Labelled], detect: Callable[[Labelled], Floats]) -> tuple[object, ...]:
    labelled = detected = hits = 0
    errors: list[float] = []
    for case in cases:
        found_s, normal = detect(case), case.has(NORMAL)
        numbers, hit, whole = matched(case, found_s)
        labelled, detected, hits = labelled + len(hit), detected + len(found_s), hits + hit.sum()
        errors += list(np.diff(found_s[numbers] - case.beats_s)[whole & normal[1:] & normal[:-1]])
    ms = 1000 * np.abs(errors)
    timing = f"{np.median(ms):.1f} / {np.sqrt(np.mean(ms**2)):.1f} ms"
    return labelled, f"{100 * hits / labelled:.2f} %", f"{100 * hits / detected:.2f} %", timing


def detection() -> str:
    sets = {"MIT-BIH, first lead": mitdb(), "MIT-BIH, second lead": mitdb(1)}
    rows = []
    for title, cases in (sets | {"CapnoBase": capnobase("ecg")}).items():
        listed = list(cases)
        rows += [(title, "cdvec", *scores(listed, ours)), ("", "sleepecg", *scores(listed, plain))]
    return table(("ECG", "Detector", *SCORES), rows)


def kept_counts(case: Labelled) -> Ints:
    """Rows of how many were kept, and of how many: normal intervals, then each ectopic kind."""
    rhythm, normal = rhythm_of(case.channel), case.has(NORMAL)
    numbers, hit, whole = matched(case, rhythm.beats_s)
    touches_kept = hit & (rhythm.kept | np.r_[rhythm.kept[1:], False])[numbers]
    groups = [(whole & rhythm.kept[numbers[1:]])[normal[1:] & normal[:-1]]]
    groups += [touches_kept[case.has(letters)] for letters in ECTOPIC.values()]
    return np.array([(group.sum(), len(group)) for group in groups])


def ectopy() -> str:
    counts = {case.name: kept_counts(case) for case in mitdb()}
    counts["**All**"] = np.sum(list(counts.values()), axis=0)
    counts["All, second lead"] = np.sum(list(map(kept_counts, mitdb(1))), axis=0)
    rows = [
        (name, *(f"{kept} of {of} ({100 * kept / of:.1f} %)" if of else "" for kept, of in each))
        for name, each in counts.items()
    ]
    return table(("Record", "Normal intervals", *ECTOPIC), rows)


def pulses() -> str:
    sets = {
        "CapnoBase, against the rater's pulse peaks": capnobase("pleth"),
        "MIMIC, no fibrillation": by_their_ecg("mimic", "*_non_af_*.hea", 0, 1200),
        "MIMIC, fibrillation": by_their_ecg("mimic", "*perform_af_*.hea", 0, 1200),
        "Arterial pressure": by_their_ecg("pressure", "*.hea", 2, 290),
    }
    rows = [(title, *scores(list(cases), after_travel)) for title, cases in sets.items()]
    return table(("Wave", *SCORES), rows)


def spoilt_ecgs() -> Iterator[Labelled]:
    """Simulated ECGs in which noise, from faint to overwhelming, replaces 10 s of each minute."""
    for seed, size in enumerate((0.1, 1, 10, 100)):
        traces = record(Person(), seed=seed)
        is_noise = np.arange(len(traces.ecg)) / traces.rate_hz % 60 // 10 == 2
        noise = np.random.default_rng(seed).normal(0, size, len(traces.ecg))
        ecg = Channel.from_samples("ECG", np.where(is_noise, noise, traces.ecg), traces.rate_hz)
        yield Labelled("", ecg, traces.beat_times[traces.beat_times % 60 // 10 != 2])


def steps() -> str:
    def errors() -> Iterator[str]:
        for cases in (mitdb(), spoilt_ecgs()):
            hits = [(matched(case, ours(case))[1], len(ours(case))) for case in cases]
            missed = sum((~hit).sum() for hit, _ in hits)
            yield f"{missed} / {sum(found - hit.sum() for hit, found in hits)}"

    rows = [("All steps", *errors())]
    for title, (name, stand_in) in STEPS.items():
        with mock.patch.object(qrs, name, stand_in):
            rows.append((f"Without {title}", *errors()))
    return table(("Missed / false beats", "MIT-BIH", "Bursts of noise"), rows)


def speed() -> str:
    half_hour = next(mitdb()).channel
    samples = np.resize(half_hour.samples, round(86_400 * half_hour.rate_hz))
    day, rows = Channel.from_samples("ECG", samples, half_hour.rate_hz), []
    for title, marked in ("First search", NO_MARKS), ("A new mark", spans.as_spans([500, 510])):
        began = time.process_time()
        rhythm_of(day, marked)
        rows.append((title, f"{time.process_time() - began:.2f} s"))
    return table(("24 hours of ECG at 360 Hz", "Processor time"), rows)


def main() -> None:
    for section in (detection, ectopy, pulses, steps, speed):
        if section.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            print(text := section(), end="\n\n", flush=True)
            replace_section(section.__name__, text, PAGE.with_suffix("") / "beats.md")


if __name__ == "__main__":
    main()
