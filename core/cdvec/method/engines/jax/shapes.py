"""Padding arrays to a few standard sizes, since JAX compiles anew for every shape."""

from cdvec.method.engines.jax.ranking import WORD

_STEPS_PER_DOUBLING = 8
_LEAST_SHARE_KEPT = 0.8
_MOST_WASTE = 2

_last: dict[str, tuple[int, int]] = {}
"""By axis: the size last asked for, and what it was padded to."""


def padded(axis: str, size: int) -> int:
    """Round a size up. After a small change, such as a new mark, reuse the last padded size."""
    step = max(power_of_two_within(size) // _STEPS_PER_DOUBLING, WORD)
    chosen = round_up(size, step)
    asked, used = _last.get(axis, (0, 0))
    if _LEAST_SHARE_KEPT * asked <= size <= used <= _MOST_WASTE * chosen:
        chosen = used
    _last[axis] = size, chosen
    return chosen


def padded_depth(depth: int, width: int) -> int:
    """Choose how many ranks to order. Beyond a third of the row, sorting all of it is quicker."""
    return width if 3 * depth > width else min(padded("depth", depth), width)


def power_of_two_within(size: float) -> int:
    return 1 << max(int(size).bit_length() - 1, 0)


def round_up(size: int, step: int) -> int:
    return -(-size // step) * step
