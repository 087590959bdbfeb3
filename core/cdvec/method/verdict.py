"""From indices and p values to a verdict."""

from cdvec.model.result import Direction, Verdict

SIGNIFICANCE_LEVEL = 0.05
FEWEST_SHIFTS = round(1 / SIGNIFICANCE_LEVEL) - 1
"""With fewer, p cannot reach the level."""
# The test finds dependence, not direction: a reverse index is often significant though tiny.
LEAST_SHARE_OF_OTHER = 0.2
SYNCHRONISED_M = 0.7


def is_significant(direction: Direction) -> bool:
    return direction.p is not None and direction.p <= SIGNIFICANCE_LEVEL and direction.c > 0


def verdict_of(y_to_x: Direction, x_to_y: Direction) -> Verdict:
    if all(is_significant(each) and each.m >= SYNCHRONISED_M for each in (y_to_x, x_to_y)):
        return "synchronised"
    forward = is_significant(y_to_x) and y_to_x.c >= LEAST_SHARE_OF_OTHER * x_to_y.c
    reverse = is_significant(x_to_y) and x_to_y.c >= LEAST_SHARE_OF_OTHER * y_to_x.c
    if forward:
        return "both" if reverse else "y_to_x"
    return "x_to_y" if reverse else "none"
