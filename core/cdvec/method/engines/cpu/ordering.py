"""Putting a row's nearest partners in order.

Floats that are not negative order as their bits do. A radix sort on the leading bits of the squared
distances leaves very few partners out of place, and an insertion sort moves those. Both are
stable, so ties stay in partner order.

Indices are unsigned, which spares numba's test for a negative one.
"""

import numpy as np

from cdvec.method.engines.cpu.selection import select
from cdvec.method.engines.cpu.workspace import WIDEST_DIGIT, Scratch, Unsigned32
from cdvec.model.arrays import Floats32
from cdvec.model.compiling import subroutine

_ONE = np.uint64(1)
_HALF = np.uint64(32)
# Four digits of this many bits cover a float32.
_NARROWEST_DIGIT = 8


@subroutine
def rank(line: Floats32, depth: int, space: Scratch, order: Unsigned32) -> None:
    """Write at least the `depth` nearest partners of a line to `order`, nearest first."""
    count = select(line, depth, space.values, space.chosen)
    width = min(max(_bit_length(count) // 2 + 4, _NARROWEST_DIGIT), WIDEST_DIGIT)
    _radix_sort(line, space.chosen, count, width, True, space, order)
    if not _insertion_sort(line, order, count):
        # Many distances share their leading bits, as in a signal that repeats almost exactly.
        _radix_sort(line, space.chosen, count, width, False, space, order)
        _radix_sort(line, order, count, width, True, space, order)


@subroutine
def _radix_sort(
    line: Floats32,
    partners: Unsigned32,
    count: int,
    width: int,
    is_leading: bool,
    space: Scratch,
    order: Unsigned32,
) -> None:
    """Order partners by the two leading, or the two last, digits of `width` bits."""
    values, low, high = space.values, space.tallies[0], space.tallies[1]
    for index in range(count):
        values[index] = line[partners[index]]
    least, most = _range_of_bits(values, count)
    first = np.uint64(max(_bit_length(most - least) - 2 * width, 0) if is_leading else 0)
    second, mask = first + np.uint64(width), np.uint64((1 << width) - 1)

    for digit in range(1 << width):
        low[digit] = high[digit] = 0
    for index in range(count):
        bits = _bits(values[index]) - least
        low[bits >> first & mask] += 1
        high[bits >> second & mask] += 1
    # Each digit's tally becomes the place where its run starts.
    low_place = high_place = np.uint64(0)
    for digit in range(1 << width):
        low[digit], low_place = low_place, low_place + low[digit]
        high[digit], high_place = high_place, high_place + high[digit]

    # A key holds the second digit in its upper half, and the partner in its lower.
    for index in range(count):
        bits = _bits(values[index]) - least
        key = (bits >> second & mask) << _HALF | partners[index]
        space.keys[_take_place(low, bits >> first & mask)] = key
    for index in range(count):
        key = space.keys[index]
        order[_take_place(high, key >> _HALF)] = key


@subroutine
def _insertion_sort(line: Floats32, order: Unsigned32, count: int) -> bool:
    """Finish an order that is nearly right. Gives up, and returns False, if it is far from it."""
    farthest, moves_left = np.float32(0), 2 * count
    for index in range(count):
        partner = order[index]
        if line[partner] >= farthest:
            farthest = line[partner]
            continue
        place = np.uint64(index)
        while place and line[order[place - _ONE]] > line[partner]:
            order[place] = order[place - _ONE]
            place -= _ONE
            moves_left -= 1
        order[place] = partner
        if moves_left < 0:
            return False
    return True


@subroutine
def _bits(value: np.float32) -> np.uint64:
    return np.uint64(np.float32(value).view(np.uint32))


@subroutine
def _range_of_bits(values: Floats32, count: int) -> tuple[np.uint64, np.uint64]:
    least, most = np.uint32(0xFFFFFFFF), np.uint32(0)
    for index in range(count):
        bits = np.uint32(_bits(values[index]))
        least = bits if bits < least else least
        most = bits if bits > most else most
    return np.uint64(least), np.uint64(most)


@subroutine
def _bit_length(number: int | np.uint64) -> int:
    length = 0
    while np.uint64(number) >> np.uint64(length):
        length += 1
    return length


@subroutine
def _take_place(places: Unsigned32, digit: np.uint64) -> np.uint32:
    place = places[digit]
    places[digit] = place + 1
    return place
