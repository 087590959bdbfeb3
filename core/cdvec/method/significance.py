"""The significance of both directions, from surrogates made by shifts in time.

The segments form a ring, and a surrogate turns the driver, or only its own part, evenly around
it. A direction shows the p of the test that it failed, or else its largest.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cdvec.method import verdict
from cdvec.method.chance import with_chance
from cdvec.method.engines.base import Engine, Segments
from cdvec.method.prepared import Prepared
from cdvec.method.trial import Trial
from cdvec.method.verdict import FEWEST_SHIFTS, SIGNIFICANCE_LEVEL
from cdvec.model import wording
from cdvec.model.arrays import Ints
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recipe import Recipe
from cdvec.model.result import Caution, Coupling


def with_test(
    coupling: Coupling,
    prepared: Prepared,
    segments: Segments,
    recipe: Recipe,
    engine: Engine,
    progress: Progress = SILENT,
) -> Coupling:
    """Add the p values, bands of chance and, given enough shifts, the reasons and verdict."""
    shifts = even_shifts(len(segments), recipe.surrogates)
    trial = Trial(coupling, prepared, segments, shifts, recipe, engine, progress.part(0, 0.3))
    trial.against_chance(progress.part(0.3, 0.6))
    trial.against_third(progress.part(0.6, 0.8))
    trial.against_echo(progress.part(0.8, 1))
    made = len(shifts) - 1
    reasons = trial.reasons if made >= FEWEST_SHIFTS else {}
    y_to_x, x_to_y = (
        replace(with_chance(each, trial.deciding[key], recipe), reason=reasons.get(key))
        for key, each in coupling.directions.items()
    )
    return replace(
        coupling,
        y_to_x=y_to_x,
        x_to_y=x_to_y,
        verdict=verdict.verdict_of(reasons) if reasons else None,
        cautions=(*coupling.cautions, *_cautions_on_shifts(made, recipe.surrogates)),
    )


def even_shifts(count: int, surrogates: int) -> Ints:
    """0, then the shifts. A ring of `count` segments has only `count` − 1 different ones."""
    places = min(surrogates + 1, count)
    return np.arange(places) * count // places


def _cautions_on_shifts(made: int, asked: int) -> Iterator[Caution]:
    if made < asked:
        text = (
            f"{made + 1} segments allow only {wording.counted(made, 'time shift')}, not {asked}, "
            f"so the smallest possible p is {wording.p_value(1 / (made + 1))}."
        )
        yield Caution("few_shifts", text, "check")
    if made < FEWEST_SHIFTS:
        remedy = "more data or a lower decimation" if made < asked else "more surrogates"
        text = (
            f"The test cannot find anything: it takes at least {FEWEST_SHIFTS} time shifts for p "
            f"to reach {SIGNIFICANCE_LEVEL}, and it had {made}. Use {remedy}."
        )
        yield Caution("few_shifts", text, "check")
