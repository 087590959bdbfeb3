"""Padded sizes, so that a new mark finds its code already compiled."""

from collections import defaultdict

from cdvec.engines.jax.ranking import WORD

_STEPS_PER_DOUBLING = 8
_MOST_WASTE = 1.5

_in_use: defaultdict[str, list[int]] = defaultdict(list)


def padded(axis: str, size: int) -> int:
    """The size last used for this axis among those that will do, or else the next on a ladder.

    Marks take segments away, so the size that served before a mark nearly always serves after.
    """
    used = _in_use[axis]
    will_do = (known for known in used if size <= known <= max(_MOST_WASTE * size, WORD))
    step = max(power_of_two_within(size) // _STEPS_PER_DOUBLING, WORD)
    chosen = next(will_do, round_up(size, step))
    _in_use[axis] = [chosen, *(known for known in used if known != chosen)]
    return chosen


def padded_depth(depth: int, width: int) -> int:
    """Beyond a third of the row, selecting first saves nothing: the whole row is sorted."""
    return width if 3 * depth > width else min(padded("depth", depth), width)


def power_of_two_within(size: float) -> int:
    return 1 << max(int(size).bit_length() - 1, 0)


def round_up(size: int, step: int) -> int:
    return -(-size // step) * step
