"""The time-shift test: is c larger than with the two signals shifted apart in time?

The segments form a ring, and the driver is turned evenly around all of it. The test holds its level
only if nothing but coupling sets shift 0 apart. Two things would: see `lags` and `WIDENING`.
"""

import math
from dataclasses import replace

import numpy as np

from cdvec.method.engines.base import Engine, Segments
from cdvec.method.indices import c_indices
from cdvec.method.lags import lag_baseline
from cdvec.method.verdict import FEWEST_SHIFTS, SIGNIFICANCE_LEVEL, verdict_of
from cdvec.model import wording
from cdvec.model.arrays import Floats, Ints
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recipe import Recipe, Thresholds
from cdvec.model.result import Caution, Coupling, Direction, Null

# Unshifted, marks and the ring's seam break both signals in the same places; shifted, in twice as
# many. Chance likeness then lasts less long, and shifted indices vary less than the unshifted one
# does: with a mark every 20 s, its variance is about 1.14 times theirs.
WIDENING = Thresholds().widening
# Indices this close differ by rounding alone, which must not decide a test.
TIE = 1e-6
BAND_PERCENTILES = (2.5, 97.5)


def with_test(
    coupling: Coupling,
    segments: Segments,
    engine: Engine,
    recipe: Recipe,
    progress: Progress = SILENT,
) -> Coupling:
    """The coupling with its p values, null bands and, given enough shifts, its verdict."""
    count, k1, k2 = len(segments), recipe.k1, recipe.k2
    shifts = even_shifts(count, recipe.surrogates)
    theiler_places = round(recipe.theiler_s * recipe.rate_hz) // recipe.decimation
    baseline = lag_baseline(segments, recipe.decimation, engine, progress.part(0, 0.1))
    sums = engine.sum_shifted(
        segments,
        shifts,
        # Marks are closed up on the ring, so the same window can bar more partners there.
        ring_window=min(theiler_places, (count - 1 - k2) // 2),
        depth=k2,
        baseline=baseline,
        progress=progress.part(0.1, 1),
    )
    y_to_x = _tested(coupling.y_to_x, sums[0] * (segments.y_scale / count), k1, k2)
    x_to_y = _tested(coupling.x_to_y, sums[1] * (segments.x_scale / count), k1, k2)
    made = len(shifts) - 1
    return replace(
        coupling,
        y_to_x=y_to_x,
        x_to_y=x_to_y,
        verdict=verdict_of(y_to_x, x_to_y) if made >= FEWEST_SHIFTS else None,
        cautions=(
            *coupling.cautions,
            *(
                Caution("few_shifts", text, "check")
                for text in _notes_on_shifts(made, recipe.surrogates)
            ),
        ),
    )


def even_shifts(count: int, surrogates: int) -> Ints:
    """0, then the shifts. A ring of `count` segments has only `count` − 1 different ones."""
    places = min(surrogates + 1, count)
    return np.arange(places) * count // places


def null_range(direction: Direction) -> tuple[float, float] | None:
    """The middle 90 % of the shifted indices: a c above it has p ≤ 0.05.

    None without a test, or with one whose p cannot be that small.
    """
    if direction.null is None or len(direction.null.c) < FEWEST_SHIFTS:
        return None
    ordered = np.sort(direction.null.c)
    tail = math.floor(SIGNIFICANCE_LEVEL * (len(ordered) + 1))
    return float(ordered[tail - 1]), float(ordered[-tail])


def _tested(direction: Direction, turned: Floats, k1: int, k2: int) -> Direction:
    """`turned` has a vector for each shift, 0 first. Only their differences mean anything."""
    # Anchored on the reported vector, the null compares directly with it and with its c.
    shifted = direction.vector[:k2] + (turned[1:] - turned[0])
    centre = shifted.mean(axis=0)
    shifted = centre + WIDENING * (shifted - centre)
    c = c_indices(shifted, k1, k2)
    # An undefined index counts against the finding.
    reached = np.count_nonzero(~(c < direction.c - TIE))
    low, high = np.percentile(shifted, BAND_PERCENTILES, axis=0)
    return replace(direction, p=(1 + int(reached)) / (1 + len(c)), null=Null(low, high, c))


def _notes_on_shifts(made: int, asked: int) -> list[str]:
    least_p = wording.p_value(1 / (made + 1))
    notes = []
    if made < asked:
        notes.append(
            f"{made + 1} segments allow only {wording.counted(made, 'time shift')}, not {asked}, "
            f"so the smallest possible p is {least_p}."
        )
    if made < FEWEST_SHIFTS:
        remedy = "more data or a lower decimation" if made < asked else "more surrogates"
        notes.append(
            f"The test cannot find anything: it takes at least {FEWEST_SHIFTS} time shifts for p "
            f"to reach {SIGNIFICANCE_LEVEL}, and it had {made}. Use {remedy}."
        )
    return notes
