"""The memory that one thread works in. Kernels allocate nothing themselves."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cdvec.method.engines.cpu.distances import BATCH, WORD, aligned_floats
from cdvec.method.engines.cpu.lanes import LANES
from cdvec.model.arrays import Floats32

Unsigned32 = NDArray[np.uint32]
Unsigned64 = NDArray[np.uint64]

BYTES_PER_SEGMENT = 8 * BATCH + 24
"""The approximate size of a workspace."""
WIDEST_DIGIT = 12
"""In bits. The radix sort's tallies of wider digits would outgrow the fastest cache."""


class Scratch(NamedTuple):
    """One thread's arrays. `keys` and `tallies` belong to the radix sort."""

    own: Floats32
    """(L, BATCH): the samples of the rows in hand."""
    lines: Floats32
    """(2, BATCH, width): their squared distances in x and in y."""
    orders: Unsigned32
    """(2, width): one row's partners, nearest first, in x and in y."""
    chosen: Unsigned32
    """The partners that may be among the nearest."""
    values: Floats32
    """Spare floats, which selection, sorting and summing use in turn."""
    keys: Unsigned64
    tallies: Unsigned32


def workspace_for(tiles: Floats32) -> Scratch:
    width, length = len(tiles) * LANES, tiles.shape[1] // LANES
    return Scratch(
        own=aligned_floats(length, BATCH),
        lines=aligned_floats(2, BATCH, width),
        orders=np.zeros((2, width), np.uint32),
        chosen=np.zeros(width + WORD, np.uint32),
        values=aligned_floats(width),
        keys=np.zeros(width, np.uint64),
        tallies=np.zeros((2, 1 << WIDEST_DIGIT), np.uint32),
    )
