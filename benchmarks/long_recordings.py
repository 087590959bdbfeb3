"""Real recordings of any length, made by joining Fantasia's five people end to end."""

from pathlib import Path

import numpy as np

from benchmarks.data import RECORDINGS
from benchmarks.real_pairs import real_pairs

RATE_HZ = 250
STEPS_PER_DEVIATION = 500
# Each further pass through the people plays this much slower, so that no segment repeats exactly.
SLOWING = 0.013


def write_joined(folder: Path, hours: float) -> Path:
    """Write so many hours of ECG and breathing as a WFDB record, and return its header."""
    people = [pair for name, pair in real_pairs(RECORDINGS).items() if name.startswith("f")]
    name, count = f"joined{round(60 * hours)}", round(3600 * hours * RATE_HZ)
    with (folder / f"{name}.dat").open("wb") as file:
        done = turn = 0
        while done < count:
            passes, person = divmod(turn, len(people))
            both = [np.nan_to_num(each.samples) for each in (people[person].x, people[person].y)]
            own = np.arange(len(both[0]))
            places = np.arange(0, own[-1], 1 / (1 + SLOWING * passes))[: count - done]
            played = [np.interp(places, own, (each - each.mean()) / each.std()) for each in both]
            steps = np.rint(STEPS_PER_DEVIATION * np.column_stack(played)).clip(-32000, 32000)
            file.write(steps.astype("<i2").tobytes())
            done, turn = done + len(places), turn + 1
    signals = [f"{name}.dat 16 {STEPS_PER_DEVIATION} 16 0 0 0 0 {each}" for each in ("ECG", "RESP")]
    header = folder / f"{name}.hea"
    header.write_text("\n".join([f"{name} 2 {RATE_HZ} {count}", *signals, ""]), encoding="utf-8")
    return header
