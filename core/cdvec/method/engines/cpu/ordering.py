"""Putting a row's nearest partners in order.

A radix sort on the bits of the squared distances, in three passes. It is stable, which leaves
ties in partner order, and its time depends on no distribution: clusters, spikes and ties cost
the same as noise. The digits are only as wide as the spread of the values needs.

Indices are unsigned throughout, which spares numba's test for a negative one.
"""

import numpy as np

from cdvec.method.engines.cpu.selection import select
from cdvec.method.engines.cpu.workspace import Scratch, Unsigned32
from cdvec.model.arrays import Floats32
from cdvec.model.compiling import subroutine

_ONE = np.uint64(1)
_HALF = np.uint64(32)


@subroutine
def rank(line: Floats32, depth: int, space: Scratch, order: Unsigned32) -> None:
    """Write at least the `depth` nearest partners of a line to `order`, nearest first."""
    count = select(line, depth, space.values, space.chosen)
    chosen, values, tallies = space.chosen, space.values, space.tallies
    for index in range(count):
        values[index] = line[chosen[index]]
    least, width = _digit_width(values, count)
    mask = (_ONE << width) - _ONE
    _find_places(values, count, least, width, tallies)

    # A key holds the digits that remain in its upper half, and the partner in its lower.
    once, twice = space.keys[0], space.keys[1]
    for index in range(count):
        digits = _bits(values[index]) - least
        once[_take_place(tallies[0], digits & mask)] = digits >> width << _HALF | chosen[index]
    for index in range(count):
        key = once[index]
        twice[_take_place(tallies[1], key >> _HALF & mask)] = key
    for index in range(count):
        key = twice[index]
        order[_take_place(tallies[2], key >> (_HALF + width))] = key


@subroutine
def _bits(value: np.float32) -> np.uint64:
    return np.uint64(np.float32(value).view(np.uint32))


@subroutine
def _digit_width(values: Floats32, count: int) -> tuple[np.uint64, np.uint64]:
    """The least bits among the values, and a third of the bits needed to count up from there."""
    least, most = np.uint32(0xFFFFFFFF), np.uint32(0)
    for index in range(count):
        bits = np.uint32(_bits(values[index]))
        least = bits if bits < least else least
        most = bits if bits > most else most
    width = _ONE
    while np.uint32(most - least) >> (np.uint64(3) * width):
        width += _ONE
    return np.uint64(least), width


@subroutine
def _find_places(
    values: Floats32, count: int, least: np.uint64, width: np.uint64, tallies: Unsigned32
) -> None:
    """For each of the three passes, where the run of each digit will start."""
    mask = (_ONE << width) - _ONE
    low, middle, high = tallies[0], tallies[1], tallies[2]
    for digit in range(1 << np.int64(width)):
        low[digit] = middle[digit] = high[digit] = 0
    for index in range(count):
        digits = _bits(values[index]) - least
        low[digits & mask] += 1
        middle[digits >> width & mask] += 1
        high[digits >> width >> width] += 1
    a = b = c = np.uint64(0)
    for digit in range(1 << np.int64(width)):
        low[digit], a = a, a + low[digit]
        middle[digit], b = b, b + middle[digit]
        high[digit], c = c, c + high[digit]


@subroutine
def _take_place(places: Unsigned32, digit: np.uint64) -> np.uint32:
    place = places[digit]
    places[digit] = place + 1
    return place
