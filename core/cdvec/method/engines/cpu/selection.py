"""Keeping only the partners that can be among a row's nearest, without sorting the row.

The row is split into a few times `depth` groups, and each group's minimum is taken. A limit
with `depth` minima below it has at least `depth` partners below it, and seldom many more.
Floats that are not negative order as their bits do, so the limit is found by bisecting bits.
"""

import numpy as np

from cdvec.method.engines.cpu.distances import WORD
from cdvec.method.engines.cpu.lanes import (
    LANES,
    count_bits,
    lanes_below,
    load,
    lowest_bit,
    smaller,
    spread,
    store,
)
from cdvec.method.engines.cpu.workspace import Unsigned32
from cdvec.model.arrays import Floats32
from cdvec.model.compiling import subroutine

_INFINITY_BITS = 0x7F800000
_GROUPS_PER_RANK = 3
_MOST_WORTH_SELECTING = 0.85


@subroutine
def select(line: Floats32, depth: int, minima: Floats32, chosen: Unsigned32) -> int:
    """Fill `chosen` with a few more partners than the `depth` nearest, and return their number.

    Equally distant partners are listed in their own order. Barred partners are at infinity.
    """
    limit = np.float32(np.inf)
    if depth < _MOST_WORTH_SELECTING * len(line):
        # An odd number of words is unlikely to fall in step with a periodic signal.
        groups = min((_GROUPS_PER_RANK * depth // WORD | 1) * WORD, len(line))
        _fold(line, groups, minima)
        limit = _limit(minima, groups, depth)
    count = _list_below(line, limit, chosen)
    # If those are too few, many partners lie exactly at the limit. The first ones fill the list.
    partner = 0
    while count < depth and partner < len(line):
        if line[partner] == limit:
            chosen[count] = partner
            count += 1
        partner += 1
    return count


@subroutine
def _fold(line: Floats32, groups: int, minima: Floats32) -> None:
    """Take each group's minimum. Partner i is in group i modulo `groups`."""
    for vector in range(groups // LANES):
        store(minima, vector * LANES, load(line, vector * LANES))
    for start in range(groups, len(line), groups):
        for vector in range(min(groups, len(line) - start) // LANES):
            group = vector * LANES
            store(minima, group, smaller(load(minima, group), load(line, start + group)))


@subroutine
def _limit(minima: Floats32, groups: int, depth: int) -> np.float32:
    """Find a limit with just over `depth` minima below it, or the tied value at that rank."""
    low, high = 0, _INFINITY_BITS
    while high - low > 1:
        middle = (low + high) // 2
        limit = np.int32(middle).view(np.float32)
        below = 0
        for word in range(groups // WORD):
            below += count_bits(_word_below(minima, word * WORD, limit))
        if below < depth:
            low = middle
        elif below > depth + depth // 16:
            high = middle
        else:
            return limit
    return np.int32(low).view(np.float32)


@subroutine
def _list_below(line: Floats32, limit: np.float32, chosen: Unsigned32) -> int:
    count = 0
    for word in range(len(line) // WORD):
        bits = _word_below(line, word * WORD, limit)
        place = np.uint64(count)
        count += count_bits(bits)
        if not ~bits:
            for lane in range(WORD):
                chosen[place + np.uint64(lane)] = word * WORD + lane
            continue
        # Write four at a time, which saves branches. The next word overwrites any surplus.
        while True:
            for _ in range(4):
                chosen[place] = word * WORD + lowest_bit(bits)
                bits &= bits - np.uint64(1)
                place += np.uint64(1)
            if not bits:
                break
    return count


@subroutine
def _word_below(values: Floats32, start: int, limit: np.float32) -> np.uint64:
    """One bit for each of 64 values, set where it is below the limit."""
    bits = np.uint64(0)
    for vector in range(WORD // LANES):
        below = lanes_below(load(values, start + vector * LANES), spread(limit))
        bits |= below << np.uint64(vector * LANES)
    return bits
