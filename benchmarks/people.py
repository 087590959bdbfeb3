"""The real people that the measurements of the verdict share, and how they are analysed."""

import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Unpack

import h5py
import numpy as np
from scipy import io, signal

from benchmarks.data import RECORDINGS
from benchmarks.real_pairs import as_recording, real_pairs
from cdvec.analysis.run import answer_to
from cdvec.method.engines import choose_engine
from cdvec.model.arrays import Floats
from cdvec.model.inputs import Choices, inputs_from
from cdvec.model.recording import Recording
from cdvec.model.result import Result
from cdvec.signals.plan import make_plan

FANTASIA, SINUS, FIBRILLATION = "Fantasia", "MIMIC, sinus rhythm", "MIMIC, fibrillation"
VENTILATED, SPONTANEOUS, MARSH = "CapnoBase, ventilated", "CapnoBase, spontaneous", "MARSH"


@cache
def groups() -> dict[str, list[Recording]]:
    """Everyone with an ECG and breathing, in that order of channels."""
    pairs = real_pairs(RECORDINGS)
    if not pairs:
        sys.exit(f"{RECORDINGS} holds no recordings. See docs/data.md.")
    found = {
        title: [as_recording(pair) for name, pair in pairs.items() if name.startswith(prefix)]
        for title, prefix in ((FANTASIA, "f"), (SINUS, "non_af"), (FIBRILLATION, "af"))
    }
    for path in sorted(RECORDINGS.glob("capnobase/*.mat")):
        with h5py.File(path) as file:
            breathing = "".join(map(chr, file["meta/treatment/ventilation"][()].ravel()))
            ecg, capnogram = (file[f"signal/{name}/y"][()].ravel() for name in ("ecg", "co2"))
        title = VENTILATED if breathing.startswith("controlled") else SPONTANEOUS
        found.setdefault(title, []).append(recording_of(ecg, capnogram, 300))
    found[MARSH] = [
        recording_of(_largest_array(folder / "ECG.mat"), _largest_array(folder / "IP.mat"), 250)
        for folder in sorted(RECORDINGS.glob("marsh/*"))
    ]
    return found


def recording_of(ecg: Floats, breathing: Floats, rate_hz: float) -> Recording:
    return Recording.from_arrays({"ECG": ecg, "Breathing": breathing}, rate_hz=rate_hz)


def answer(recording: Recording, **choices: Unpack[Choices]) -> Result:
    """One preset's answer, without a second one or the checks on the data."""
    return answer_to(recording, make_plan(recording, inputs_from(**choices)), choose_engine())


def stretches(recording: Recording, seconds: float, most: int = 100) -> Floats:
    """The starts of stretches that do not overlap, spread over the recording."""
    count = min(int(recording.end_s // seconds), most)
    return np.linspace(0, recording.end_s, count, endpoint=False)


def real_breathing(titles: tuple[str, ...], count: int, seconds: float) -> Iterator[Floats]:
    """Stretches of these groups' breathing at 25 Hz, to drive a simulated heart."""
    random, size = np.random.default_rng(0), round(25 * seconds)
    lungs = [each.channels[1] for title in titles for each in groups()[title]]
    band = signal.butter(2, (0.03, 0.7), "band", fs=25, output="sos")
    for index in range(count):
        channel = lungs[index % len(lungs)]
        centred = np.nan_to_num(channel.samples - np.nanmean(channel.samples))
        trace = signal.resample_poly(centred, 25, round(channel.rate_hz))
        piece = signal.sosfiltfilt(band, trace[random.integers(len(trace) - size) :][:size])
        yield piece / piece.std()


def share(flags: list[bool]) -> str:
    return f"{100 * np.mean(flags):.0f} % of {len(flags)}" if flags else "–"


def _largest_array(path: Path) -> Floats:
    arrays = (values for name, values in io.loadmat(path).items() if not name.startswith("_"))
    return np.ravel(max(arrays, key=np.size)).astype(np.float64)
