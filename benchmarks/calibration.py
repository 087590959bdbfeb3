"""How often the significance test finds coupling where there is none. About 12 core-minutes."""

import sys
from collections.abc import Iterable, Iterator
from itertools import permutations

import numpy as np

from benchmarks.real_pairs import CREDIT, as_recording, pairs_from_arguments
from benchmarks.reproduction.page import table
from benchmarks.shift_test import PRESETS, Case, named, tested
from benchmarks.validation_page import replace_section
from cdvec.method.verdict import SIGNIFICANCE_LEVEL
from cdvec.model.arrays import Floats
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.marks import Mark
from cdvec.model.recording import Channel, Recording
from cdvec.model.settings import Settings
from cdvec.signals.pair import Pair
from cdvec.systems import simulate
from cdvec.systems.cardiorespiratory import Person, record

MOST_FALSE = 0.07
SIMULATED_PAIRS = 200
SIMULATED_S = 300
RATE_HZ = 125

PAGE = """
## False findings

`python -m benchmarks.calibration` runs the ordinary analysis, with 99 shifts,
on pairs that cannot be coupled. The table gives the share with p ≤ 0.05. The aim is 5 %, and the
limit for the rows in bold is 7 %.

{table}

- **Swapped people** pair one person's ECG with another's breathing, in every order: {people}
  people from {credit}.
- **Simulated people** are two independent simulations of 5 minutes, with random heart and
  breathing rates. Every other pair has a random-walk drift in both signals, as large as the
  signal, and two pairs in every four have 5 marks.
- **Any verdict** is the share whose verdict is not "none found". Two directions are tested at
  5 % each, so expect up to 10 %. Fix the direction of interest beforehand, or correct for both.
- Chance alone moves a rate of 5 % by 1.2 points (one standard deviation) among 342 pairs, by 1.5
  among 200 and by 5 among 20.
- Many marks in a short stretch are the weak spot, in `heart-period` above all. Distrust a p just
  under 0.05 there.
- The test's [two corrections](method.md#where-cdvec-departs-from-the-paper) were developed with
  these 19 people in view, so the swapped pairs are no independent check of them.

Each Fantasia recording's own breathing → heart, whole and in `waveform`, has p = {own}.
"""


def main() -> int:
    pairs = pairs_from_arguments(__doc__)
    people, fantasia = list(pairs.values()), named(pairs, "f")
    rows, limited_rates = [], []

    def add(title: str, preset: str, cases: Iterable[Case], *, is_limited: bool = False) -> None:
        count, rates = false_rates(cases)
        limited_rates.extend(rates[:2] if is_limited else [])
        shares = [f"{100 * rate:.1f} %" for rate in rates]
        rows.append([f"**{title}**" if is_limited else title, f"`{preset}`", str(count), *shares])
        print(*rows[-1], sep="  ", flush=True)

    for preset in PRESETS:
        cases = swapped(people, Settings(preset, duration_s=1200))
        add("Swapped people, first 20 min", preset, cases, is_limited=True)
    for preset in (*PRESETS, "paper"):
        add("Simulated people", preset, simulated_people(preset), is_limited=True)
    for preset in PRESETS:
        late = Settings(preset, start_s=900, duration_s=300)
        add("Swapped people, minutes 15 to 20", preset, swapped(people, late))
        add("The same, with a 2 s mark every 20 s", preset, swapped(people, late, mark_count=15))
    add("Uncoupled Rössler systems, 2000 samples", "raw", uncoupled_rossler())
    for preset in PRESETS:
        add("Swapped Fantasia, all 67 min", preset, swapped(fantasia, Settings(preset)))

    own = [tested((as_recording(each), Inputs())).y_to_x.p or 1 for each in fantasia]
    header = ["Pairs", "Preset", "Count", "Breathing → heart", "Heart → breathing", "Any verdict"]
    text = PAGE.format(
        table=table(header, rows), people=len(people), credit=CREDIT, own=", ".join(map(str, own))
    )
    replace_section("calibration", text)
    is_met = max(limited_rates) <= MOST_FALSE and max(own) <= SIGNIFICANCE_LEVEL
    print(f"Fantasia's own p: {own}. The targets are {'met' if is_met else 'MISSED'}.")
    return 0 if is_met else 1


def false_rates(cases: Iterable[Case]) -> tuple[int, Floats]:
    """How many could be analysed, and the share found: y → x, x → y, and by the verdict."""
    found = []
    for case in cases:
        try:
            result = tested(case)
        except CdvecError as error:
            print(f"Left out: {error}", file=sys.stderr)
            continue
        small = [(each.p or 1) <= SIGNIFICANCE_LEVEL for each in result.directions.values()]
        found.append([*small, result.verdict != "none"])
    return len(found), np.mean(found, axis=0)


def swapped(people: list[Pair], settings: Settings, mark_count: int = 0) -> Iterator[Case]:
    random = np.random.default_rng(0)
    start_s, duration_s = settings.start_s or 0, settings.duration_s or 0
    for heart, lungs in permutations(people, 2):
        marks = tuple(Mark(at, at + 2) for at in start_s + duration_s * random.random(mark_count))
        yield Recording((heart.x, lungs.y)), Inputs(settings=settings, marks=marks)


def simulated_people(preset: str) -> Iterator[Case]:
    for index in range(SIMULATED_PAIRS):
        random = np.random.default_rng(index)
        channels = []
        for other, name in enumerate(("ECG", "Breathing")):
            person = Person(
                beats_per_minute=random.uniform(55, 90), breaths_per_minute=random.uniform(10, 20)
            )
            traces = record(person, SIMULATED_S, rate_hz=RATE_HZ, seed=2 * index + other)
            values = traces.breathing if other else traces.ecg
            if index % 2:
                walk = np.cumsum(random.normal(size=len(values)))
                values = values + walk * values.std() / walk.std()
            channels.append(Channel.from_samples(name, values, RATE_HZ))
        starts = random.uniform(0, SIMULATED_S, 5 if index % 4 >= 2 else 0)
        marks = tuple(Mark(start, start + random.uniform(2, 15)) for start in starts)
        yield Recording(tuple(channels)), Inputs(settings=Settings(preset), marks=marks)


def uncoupled_rossler() -> Iterator[Case]:
    """Two steady rhythms: the hardest case for a ring, whose seam breaks their phase."""
    for seed in range(SIMULATED_PAIRS):
        yield simulate("rossler", coupling=0, samples=2000, seed=seed), Inputs()


if __name__ == "__main__":
    sys.exit(main())
