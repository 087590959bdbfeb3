"""How often the significance test finds coupling that is there, against length."""

from collections.abc import Iterable, Iterator

import numpy as np

from benchmarks.real_pairs import as_recording, pairs_from_arguments
from benchmarks.reproduction.page import table
from benchmarks.shift_test import PRESETS, Case, named, tested
from benchmarks.validation_page import replace_section
from cdvec.analysis.power import ENOUGH_SECONDS, ENOUGH_SEGMENTS
from cdvec.method.verdict import is_significant
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.settings import Settings
from cdvec.signals.pair import Pair
from cdvec.systems import simulate

MINUTES = (1, 2, 3, 5, 10, 20, 30)
SAMPLES = (250, 500, 1000, 2000, 4000)
MOST_STRETCHES = 8
SEEDS = 30

PAGE = """
## Power against length

`python -m benchmarks.power` cuts each recording into up to {stretches}
stretches that do not overlap, marks nothing, and counts those in which breathing → heart is
significant. The people are 5 healthy ones (Fantasia) and 7 intensive-care patients who are not in
fibrillation (MIMIC, 20 minutes each). Their true coupling is not known, and may at times be absent.

{people}

For other signals, in `raw`, with {seeds} starting points each:

{systems}

A result warns that it is too short below {minutes:g} minutes of usable data, or in `raw` below
{segments} segments.
"""


def main() -> None:
    people = pairs_from_arguments(__doc__)
    groups = {"Fantasia": named(people, "f"), "MIMIC": named(people, "non_af")}
    rows = [
        _row(f"{name}, `{preset}`", (stretches(group, preset, each) for each in MINUTES))
        for preset in PRESETS
        for name, group in groups.items()
    ]
    systems = [
        _row(f"{title}, coupling {coupling}", (runs(name, coupling, each) for each in SAMPLES))
        for title, name, coupling in (("Duffing", "duffing", 0.1), ("Hénon", "henon", 0.2))
    ]
    text = PAGE.format(
        stretches=MOST_STRETCHES,
        people=table(["Minutes", *map(str, MINUTES)], rows),
        seeds=SEEDS,
        systems=table(["Samples", *map(str, SAMPLES)], systems),
        minutes=ENOUGH_SECONDS / 60,
        segments=ENOUGH_SEGMENTS,
    )
    replace_section("power", text)


def stretches(group: list[Pair], preset: str, minutes: int) -> Iterator[Case]:
    seconds = 60 * minutes
    for person in group:
        count = min(int(person.x.end_s // seconds), MOST_STRETCHES)
        for start_s in np.linspace(0, person.x.end_s, count, endpoint=False):
            settings = Settings(preset, start_s=start_s, duration_s=seconds)
            yield as_recording(person), Inputs(settings=settings)


def runs(system: str, coupling: float, samples: int) -> Iterator[Case]:
    for seed in range(SEEDS):
        yield simulate(system, coupling=coupling, samples=samples, seed=seed), Inputs()


def _row(title: str, columns: Iterable[Iterable[Case]]) -> list[str]:
    row = [title]
    for cases in columns:
        found = [_is_found(case) for case in cases]
        row.append(f"{100 * np.mean(found):.0f} % of {len(found)}" if found else "–")
    print(*row, sep="  ", flush=True)
    return row


def _is_found(case: Case) -> bool:
    try:
        return is_significant(tested(case).y_to_x)
    except CdvecError:
        # Too little was usable, which finds nothing either.
        return False


if __name__ == "__main__":
    main()
