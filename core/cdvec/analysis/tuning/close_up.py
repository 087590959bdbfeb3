"""A piece of a distance matrix, small enough that its first subdiagonals can be seen."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from cdvec.analysis.tuning.survey import SUBDIAGONALS, require_comparable
from cdvec.method import neighbours
from cdvec.method.engines import choose_engine
from cdvec.method.engines.base import Engine
from cdvec.method.measuring import Prepared
from cdvec.method.segments import cut_series
from cdvec.model.arrays import Floats, Floats32, Ints
from cdvec.signals.plan import Plan

CELLS = 26
GOOD_EXAMPLE_L, LONG_EXAMPLE_L = 20, 120
SEARCHED_PIECES = 200


@dataclass(frozen=True, eq=False)
class CloseUp:
    cells: Floats
    """The distances among consecutive segments, as shares of the whole matrix's mean."""
    adjacent_matches: Ints
    """The cells, as (row, column), in which a row's nearest partner of all is its neighbour."""
    subdiagonals: Floats
    """The whole matrix's mean distance at 1, 2, … steps apart, on the same scale."""


def close_ups(plan: Plan, prepared: Prepared, length: int, engine: str) -> tuple[CloseUp, ...]:
    """Look at x and y with segments of `length`, in the middle of the longest clean stretch."""
    plan = plan.with_settings(segment_length=length)
    require_comparable(plan)
    step, starts = plan.preset.decimation, plan.starts
    begin, end = plan.clean_runs[np.diff(plan.clean_runs).argmax()]
    # The place depends on L only where the stretch is too short for it to stay.
    inside = np.flatnonzero((starts >= begin) & (starts < end))
    wanted = np.searchsorted(starts[inside], (begin + end) // 2 - CELLS // 2 * step)
    rows = inside[max(min(wanted, len(inside) - CELLS), 0) :][:CELLS]
    segments = replace(prepared, starts=starts).segments(length)
    return tuple(
        _close_up(series, starts, step, rows, choose_engine(engine))
        for series in (segments.x, segments.y)
    )


@cache
def example_close_ups() -> tuple[CloseUp, ...]:
    """One simulated oscillator, first with a good L and then with too long an L."""
    from cdvec.systems.simulation import simulate

    samples = simulate("duffing", samples=8000).channels[1].samples
    starts, engine = np.arange(len(samples) - LONG_EXAMPLE_L), choose_engine("cpu")
    both = [cut_series("y", samples, starts, each)[0] for each in (GOOD_EXAMPLE_L, LONG_EXAMPLE_L)]
    # Chaos gives each kind of computer another series, so look for a place that shows the contrast.
    pieces = starts[: SEARCHED_PIECES * CELLS].reshape(-1, CELLS)
    nearest = (engine.list_partners(each, pieces.ravel(), np.array([0])) for each in both)
    good, too_long = (np.abs(each.reshape(pieces.shape) - pieces) == 1 for each in nearest)
    rows = pieces[np.argmax(too_long.sum(axis=1) - good.sum(axis=1))]
    return tuple(_close_up(each, starts, 1, rows, engine) for each in both)


def _close_up(series: Floats32, starts: Ints, step: int, rows: Ints, engine: Engine) -> CloseUp:
    cells = neighbours.diagonal_patch(series, starts, starts[rows])
    nearest = engine.list_partners(series, rows, np.array([0]))[:, 0]
    is_shown = (np.abs(nearest - rows) == 1) & np.isin(nearest, rows)
    return CloseUp(
        cells / neighbours.matrix_mean(series),
        np.column_stack([rows, nearest])[is_shown] - rows[0],
        neighbours.subdiagonal_means(series, starts, step, SUBDIAGONALS),
    )
