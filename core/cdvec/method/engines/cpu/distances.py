"""Rows of squared distances. They come from differences, as a matrix product loses small ones.

Segments are stored in tiles of sixteen, sample by sample, so that one vector holds the same
sample of sixteen partners. Four rows share each vector that is loaded.
"""

import numpy as np

from cdvec.method.engines.blocks import blocks_of
from cdvec.method.engines.cpu.lanes import (
    LANES,
    add_roots,
    add_squared_difference,
    load,
    spread,
    store,
    sum_lanes,
    wide_zeros,
)
from cdvec.model.arrays import Floats32, Ints
from cdvec.model.compiling import subroutine
from cdvec.model.progress import SILENT, Progress

WORD = 64
"""A line holds one row's distances, padded with infinity to a multiple of this many."""
BATCH = 16
"""How many rows are made in one sweep over the tiles; a multiple of four."""
_VALUES_BETWEEN_UPDATES = 2**21


def aligned_floats(*shape: int) -> Floats32:
    """Zeros that start on a cache line, so that no vector straddles two."""
    size = int(np.prod(shape))
    spare = np.zeros(size + LANES, np.float32)
    skip = -(spare.ctypes.data // spare.itemsize) % LANES
    return spare[skip : skip + size].reshape(shape)


def tile(series: Floats32, progress: Progress = SILENT) -> Floats32:
    """Rearrange (n, L) segments as (tiles, L · 16), padded with infinitely distant ones."""
    count, length = series.shape
    tiles = aligned_floats(-(-count // WORD) * WORD // LANES, length, LANES)
    whole, rest = divmod(count, LANES)
    by_segment = tiles.transpose(0, 2, 1)
    source, target = series[: whole * LANES].reshape(whole, LANES, length), by_segment[:whole]
    for block in blocks_of(whole, _VALUES_BETWEEN_UPDATES // (LANES * length) + 1):
        progress.update(0)
        target[block] = source[block]
    by_segment[whole:] = np.inf
    by_segment[whole : whole + 1, :rest] = series[whole * LANES :]
    return tiles.reshape(len(tiles), -1)


@subroutine
def fill_lines(tiles: Floats32, rows: Ints, own: Floats32, lines: Floats32) -> None:
    """Fill a line with the summed squared differences of each of at most `BATCH` rows."""
    length = tiles.shape[1] // LANES
    for place in range(len(rows)):
        for sample in range(length):
            own[sample, place] = tiles[rows[place] // LANES, sample * LANES + rows[place] % LANES]
    for index in range(len(tiles)):
        partners = tiles[index]
        for quartet in range((len(rows) + 3) // 4):
            first = 4 * quartet
            a = b = c = d = spread(0)
            for sample in range(length):
                theirs = load(partners, sample * LANES)
                a = add_squared_difference(a, theirs, spread(own[sample, first]))
                b = add_squared_difference(b, theirs, spread(own[sample, first + 1]))
                c = add_squared_difference(c, theirs, spread(own[sample, first + 2]))
                d = add_squared_difference(d, theirs, spread(own[sample, first + 3]))
            store(lines[first], index * LANES, a)
            store(lines[first + 1], index * LANES, b)
            store(lines[first + 2], index * LANES, c)
            store(lines[first + 3], index * LANES, d)


@subroutine
def sum_roots(squares: Floats32) -> float:
    """The sum of the distances, in float64."""
    vectors = len(squares) // LANES
    totals = wide_zeros()
    for index in range(vectors):
        totals = add_roots(totals, load(squares, index * LANES))
    total = sum_lanes(totals)
    for place in range(vectors * LANES, len(squares)):
        total += np.sqrt(squares[place])
    return total
