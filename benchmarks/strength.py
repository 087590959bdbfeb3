"""Whether the strength depends on length, and how often its interval is right. 2 core-minutes."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from benchmarks import people
from benchmarks.reproduction.page import table
from benchmarks.validation_page import write_page
from cdvec.method.engines import choose_engine
from cdvec.method.measuring import strengths
from cdvec.method.strength import Strength
from cdvec.model.inputs import inputs_from
from cdvec.model.recording import Recording
from cdvec.signals.fitting import fit_recipe
from cdvec.signals.plan import make_plan
from cdvec.signals.prepare import prepare
from cdvec.systems.volunteers import CASES, volunteer

MINUTES = (5, 10, 20)
VOLUNTEERS, VOLUNTEER_S = 10, 80 * 60

PAGE = """
# The strength and its interval

`python -m benchmarks.strength` writes this page. Long recordings are cut into stretches that do not
overlap. Each cell gives the mean strength of breathing → heart, then the share of the 95 %
intervals that hold the true value.

{table}

The true value is 0 for unrelated signals. Otherwise it is taken to be the mean of the person's
other stretches of that length, whose own error counts against the interval: a perfect one would
score about 94 %, 93 % and 91 % on the volunteers. [Simulated volunteers](../simulations.md) last 80
minutes and never change their links. Real people do, and the interval does not foresee that.
MIMIC's recordings last 20 minutes.
"""


def main() -> None:
    def volunteers(case: str) -> Iterable[Recording]:
        for seed in range(VOLUNTEERS):
            yield volunteer(CASES[case], seed, VOLUNTEER_S, rate_hz=100).recording()

    fantasia, sinus = (people.groups()[each] for each in (people.FANTASIA, people.SINUS))
    rows = [
        _row("Volunteers, `arrhythmia`", "heart-period", volunteers("arrhythmia")),
        _row("Volunteers, `unrelated`", "heart-period", volunteers("unrelated"), truth=0),
        _row(people.FANTASIA, "heart-period", fantasia),
        _row(people.FANTASIA, "waveform", fantasia),
        _row(people.SINUS, "heart-period", sinus),
    ]
    heading = ["People", "Preset", *(f"{each} min" for each in MINUTES)]
    write_page("strength", PAGE.format(table=table(heading, rows)))


def _row(
    title: str, preset: str, recordings: Iterable[Recording], truth: float | None = None
) -> list[str]:
    values, is_held = defaultdict(list), defaultdict(list)
    for recording in recordings:
        for minutes, found in _by_length(recording, preset).items():
            own = np.array([each.value for each in found])
            values[minutes].append(own.mean())
            for index, each in enumerate(found if len(found) > 1 else []):
                target = np.delete(own, index).mean() if truth is None else truth
                is_held[minutes].append(each.low <= target <= each.high)
    cells = (f"{np.mean(values[each]):.3f}; {people.share(is_held[each])}" for each in MINUTES)
    row = [title, f"`{preset}`", *cells]
    print(*row, sep="  ", flush=True)
    return row


def _by_length(recording: Recording, preset: str) -> dict[int, list[Strength]]:
    plan, engine = make_plan(recording, inputs_from(preset=preset)), choose_engine()
    prepared, (recipe, _) = prepare(plan), fit_recipe(plan)
    minute = plan.starts / (60 * recipe.rate_hz)
    # Every length covers the same time, so that their means compare.
    covered = round(recording.end_s / 60) // max(MINUTES) * max(MINUTES)
    found = defaultdict(list)
    for minutes in MINUTES:
        for stretch in range(covered // minutes):
            inside = replace(prepared, starts=plan.starts[minute // minutes == stretch])
            segments = inside.segments(recipe.segment_length)
            if strength := strengths(segments, recipe, engine)["y_to_x"]:
                found[minutes].append(strength)
    return found


if __name__ == "__main__":
    main()
