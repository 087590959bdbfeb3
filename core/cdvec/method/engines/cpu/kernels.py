"""The kernels that rank partners, each on a block of rows.

Each value is multiplied by a large power of two, its `units`, and rounded before it is added. Whole
numbers add up to the same total in any order, so rows can be shared among threads in any way.
"""

from typing import NamedTuple

import numpy as np

from cdvec.method.engines.base import EQUAL_MEANS
from cdvec.method.engines.cpu.distances import BATCH, fill_lines, sum_roots
from cdvec.method.engines.cpu.ordering import rank
from cdvec.method.engines.cpu.workspace import Scratch, Unsigned32
from cdvec.model.arrays import Floats, Floats32, Ints
from cdvec.model.compiling import kernel, subroutine

MOST_BITS = 52
# Added to this, a smaller number is rounded and lands in the low bits. Unlike a conversion to
# int64, that has a vector instruction on every processor.
_ROUNDER = 2.0**MOST_BITS
_ROUNDER_BITS = np.float64(_ROUNDER).view(np.int64)


class Totals(NamedTuple):
    """The fields of `RowSums`, in whole units."""

    vectors: Ints
    m_terms: Ints
    m_rows: Ints


@kernel
def add_rows(
    tiles: tuple[Floats32, Floats32],
    count: int,
    rows: Ints,
    barred: Ints,
    units: Floats,
    space: Scratch,
    totals: Totals,
) -> None:
    """Add rows to the totals, both ways.

    `barred` has each row's range of segments that are not its partners. `units` has the
    factors for a distance in x, a distance in y and a term of M.
    """
    depth = totals.vectors.shape[1]
    for first in range(0, len(rows), BATCH):
        batch = rows[first : first + BATCH]
        for series in range(2):
            fill_lines(tiles[series], batch, space.own, space.lines[series])
        for place in range(len(batch)):
            start, stop = barred[first + place, 0], barred[first + place, 1]
            for series in range(2):
                line = space.lines[series, place]
                _bar(line, count, start, stop)
                rank(line, depth, space, space.orders[series])
            for driven in range(2):
                driver = 1 - driven
                line, order = space.lines[driver, place], space.orders[driven]
                _add_vector(line, order, units[driver], space.values, totals.vectors[driven])
                total = sum_roots(line[:start]) + sum_roots(line[stop:count])
                mean = total / (count - (stop - start))
                terms, counts = totals.m_terms[driven], totals.m_rows[driven]
                _add_m(line, space.orders[driver], space.values, mean, units[2], terms, counts)


@kernel
def list_partners(
    tiles: Floats32, count: int, rows: Ints, ring_window: int, space: Scratch, table: Unsigned32
) -> None:
    """Fill the table with each row's nearest partners beyond the window, which wraps."""
    lines, order, depth = space.lines[0], space.orders[0], table.shape[1]
    for first in range(0, len(rows), BATCH):
        batch = rows[first : first + BATCH]
        fill_lines(tiles, batch, space.own, lines)
        for place in range(len(batch)):
            _bar(lines[place], count, batch[place] - ring_window, batch[place] + ring_window + 1)
            rank(lines[place], depth, space, order)
            for index in range(depth):
                table[first + place, index] = order[index]


@subroutine
def _bar(line: Floats32, count: int, start: int, stop: int) -> None:
    """Set a range of partners to infinity. The range may wrap around either end of the ring."""
    for place in range(start, stop):
        wrap = count if place < 0 else -count if place >= count else 0
        line[place + wrap] = np.inf


@subroutine
def _add_vector(
    line: Floats32, order: Unsigned32, units: float, read: Floats32, vector: Ints
) -> None:
    """Add the line's distances in the given order, and leave them in `read`."""
    for k in range(len(vector)):
        read[k] = line[order[k]]
    for k in range(len(vector)):
        read[k] = np.sqrt(read[k])
        vector[k] += np.float64(read[k] * units + _ROUNDER).view(np.int64) - _ROUNDER_BITS


@subroutine
def _add_m(
    line: Floats32,
    own_order: Unsigned32,
    read: Floats32,
    mean: float,
    units: float,
    terms: Ints,
    counts: Ints,
) -> None:
    """Add (R − Rc) / (R − Rs) for each k1. Sums stand in for the means, as k1 cancels."""
    gain = best_gain = 0.0
    for k in range(len(terms)):
        gain += mean - read[k]
        best_gain += mean - np.sqrt(line[own_order[k]])
        if best_gain > EQUAL_MEANS * mean * (k + 1):
            terms[k] += np.int64(np.rint(gain / best_gain * units))
            counts[k] += 1
