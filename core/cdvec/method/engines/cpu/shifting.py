"""The kernels of the time-shift test, each on a block of rows, with sums in whole units."""

from typing import NamedTuple

import numpy as np

from cdvec.method.engines.cpu.distances import BATCH, fill_lines
from cdvec.method.engines.cpu.workspace import Scratch, Unsigned32
from cdvec.model.arrays import Floats32, Ints
from cdvec.model.compiling import kernel, subroutine


class LagTimeline(NamedTuple):
    places: Ints
    edges: Ints
    """Where each run of consecutive places starts, then the count of segments.

    Within a run, lags follow each other as partners do, so the loops over them vectorise.
    """


def timeline_of(places: Ints) -> LagTimeline:
    breaks = np.flatnonzero(np.diff(places) > 1) + 1
    return LagTimeline(places, np.concatenate([[0], breaks, [len(places)]]).astype(np.int64))


class Driver(NamedTuple):
    tiles: Floats32
    timeline: LagTimeline
    units: float
    """To a root of summed squares."""
    baseline: Floats32
    """In units, from the most negative lag to the most positive."""


@kernel
def add_by_lag(
    tiles: Floats32, timeline: LagTimeline, rows: Ints, units: float, space: Scratch, totals: Ints
) -> None:
    """Add each row's distances to later segments to the totals of their lags."""
    lines, (places, edges) = space.lines[0], timeline
    for first in range(0, len(rows), BATCH):
        batch = rows[first : first + BATCH]
        fill_lines(tiles, batch, space.own, lines)
        for place, row in enumerate(batch):
            for run in range(len(edges) - 1):
                start, stop = max(edges[run], row), edges[run + 1]
                if start < stop:
                    squares, by_lag = (
                        lines[place, start:stop],
                        totals[places[start] - places[row] :],
                    )
                    for index in range(len(squares)):
                        by_lag[index] += np.int64(np.sqrt(squares[index]) * units + 0.5)


@kernel
def add_shifted(
    driver: Driver,
    rows: Ints,
    shifts: Ints,
    table: Unsigned32,
    table_start: int,
    space: Scratch,
    totals: Ints,
) -> None:
    """Make each of the driver's rows once, and read it for every shift.

    Under a shift the row meets the driven row that many places earlier, which counts if it is
    in the table: that holds the partners of the driven rows from `table_start` on.
    """
    lines, ring, count = space.lines[0], space.ring, len(driver.timeline.places)
    for first in range(0, len(rows), BATCH):
        batch = rows[first : first + BATCH]
        fill_lines(driver.tiles, batch, space.own, lines)
        for place, row in enumerate(batch):
            _fill_ring(driver, row, lines[place], space)
            for index, shift in enumerate(shifts):
                entry = (row - shift) % count - table_start
                if 0 <= entry < len(table):
                    turned, partners, total = ring[shift:], table[entry], totals[index]
                    for k in range(len(partners)):
                        total[k] += turned[partners[k]]


@subroutine
def _fill_ring(driver: Driver, row: int, line: Floats32, space: Scratch) -> None:
    places, edges = driver.timeline
    units = np.float32(driver.units)
    for run in range(len(edges) - 1):
        start, stop = edges[run], edges[run + 1]
        squares, usual = (
            line[start:stop],
            driver.baseline[places[-1] + places[start] - places[row] :],
        )
        once, again = space.ring[start:], space.ring[len(places) + start :]
        for index in range(len(squares)):
            whole = np.int32(np.rint(np.sqrt(squares[index]) * units - usual[index]))
            once[index] = again[index] = whole
