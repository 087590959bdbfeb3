"""How often a verdict of coupling comes where there can be none. About 5 core-minutes."""

import sys
from collections.abc import Iterable, Iterator
from itertools import permutations

import numpy as np

from benchmarks import people
from benchmarks.reproduction.page import table
from benchmarks.validation_page import write_page
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Choices
from cdvec.model.recording import Recording
from cdvec.systems import simulate
from cdvec.systems.volunteers import Links, volunteer

MOST_FALSE = 0.07
SIMULATED_PAIRS, SIMULATED_S, RATE_HZ = 60, 300, 125

Case = tuple[Recording, Choices]

PAGE = """
# False findings

`python -m benchmarks.calibration` writes this page. It runs the ordinary analysis, with 99 shifts,
on pairs that cannot be coupled. The aim is a verdict of coupling in at most 5 %, over both
directions together. Chance alone moves such a rate by 1.2 points (one standard deviation) among
342 pairs, and by 2.8 among 60.

{table}

- **Swapped people** pair one person's ECG with another's breathing, from Fantasia and MIMIC
  ([the data](../data.md)), in every order or in every other one. The test's two corrections for
  drift and marks were developed with these 19 people in view.
- **Swapped CapnoBase** patients (every fifth pair; half are ventilated) played no part in that.
- **Swapped MARSH** volunteers all follow one metronome, so they are not independent, and their
  verdicts are no fault of the test. A cohort like that cannot use the swapped control.
- **Drifting volunteers** are [simulated](../simulations.md). Each signal has a random walk as large
  as itself, and every other pair has 5 marks.
"""


def main() -> int:
    groups = people.groups()
    resting = [*groups[people.FANTASIA], *groups[people.SINUS], *groups[people.FIBRILLATION]]
    patients = [*groups[people.VENTILATED], *groups[people.SPONTANEOUS]]
    sets = [
        ("Swapped people, 10 min", "heart-period", swapped(resting, 0, 600)),
        (
            "Swapped people, 5 min with 15 marks",
            "heart-period",
            swapped(resting, 900, 300, 2, marks=15),
        ),
        ("Swapped people, 5 min", "waveform", swapped(resting, 900, 300, step=2)),
        ("Swapped CapnoBase, 8 min", "heart-period", swapped(patients, 0, 480, step=5)),
        ("Drifting volunteers, 5 min", "paper", drifting()),
        ("Uncoupled Rössler systems, 2000 samples", "raw", uncoupled_rossler()),
    ]
    found = [_row(*each) for each in sets]
    marsh, _ = _row("Swapped MARSH, 10 min", "heart-period", swapped(groups[people.MARSH], 0, 600))
    heading = ["Pairs", "Preset", "Count", "y → x claimed", "x → y claimed", "Any verdict"]
    rows = [*(row for row, _ in found), marsh]
    write_page("false-findings", PAGE.format(table=table(heading, rows)))
    return int(found[0][1] > MOST_FALSE)


def swapped(
    group: list[Recording], start_s: float, seconds: float, step: int = 1, marks: int = 0
) -> Iterator[Case]:
    random = np.random.default_rng(0)
    for heart, lungs in list(permutations(group, 2))[::step]:
        spans = [(at, at + 2) for at in start_s + seconds * random.random(marks)]
        choices = Choices(start_s=start_s, duration_s=seconds, marks=spans)
        yield Recording((heart.channels[0], lungs.channels[1])), choices


def drifting() -> Iterator[Case]:
    for seed in range(SIMULATED_PAIRS):
        random = np.random.default_rng(seed)
        traces = volunteer(Links(), seed, SIMULATED_S, rate_hz=RATE_HZ)
        walks = np.cumsum(random.normal(size=(2, len(traces.ecg))), axis=1)
        ecg, breathing = (
            values + walk * values.std() / walk.std()
            for values, walk in zip((traces.ecg, traces.breathing), walks, strict=True)
        )
        starts = random.uniform(0, SIMULATED_S, 5 * (seed % 2))
        marks = [(start, start + random.uniform(2, 15)) for start in starts]
        yield people.recording_of(ecg, breathing, RATE_HZ), Choices(marks=marks)


def uncoupled_rossler() -> Iterator[Case]:
    """Two steady rhythms: the hardest case for a ring, whose seam breaks their phase."""
    for seed in range(SIMULATED_PAIRS):
        yield simulate("rossler", coupling=0, samples=2000, seed=seed), Choices()


def _row(title: str, preset: str, cases: Iterable[Case]) -> tuple[list[object], float]:
    """The table's row, and the share with any verdict of coupling."""
    verdicts = []
    for recording, choices in cases:
        try:
            verdicts.append(people.answer(recording, **choices | {"preset": preset}).verdict)
        except CdvecError as error:
            print(f"Left out: {error}", file=sys.stderr)
    forward, reverse = (np.isin(verdicts, (each, "both")).mean() for each in ("y_to_x", "x_to_y"))
    coupled = 1 - verdicts.count("none") / len(verdicts)
    shares = (f"{100 * each:.1f} %" for each in (forward, reverse, coupled))
    row = [title, f"`{preset}`", len(verdicts), *shares]
    print(*row, sep="  ", flush=True)
    return row, coupled


if __name__ == "__main__":
    sys.exit(main())
