"""The rules that weigh two significant directions against each other, and the verdict."""

from collections.abc import Mapping

from cdvec.model.recipe import Recipe, Thresholds
from cdvec.model.result import DIRECTIONS, Direction, Reason, Verdict

SIGNIFICANCE_LEVEL = Thresholds().significance_level
FEWEST_SHIFTS = round(1 / SIGNIFICANCE_LEVEL) - 1
"""With fewer, p cannot reach the level."""


def is_significant(direction: Direction) -> bool:
    return direction.p is not None and direction.p <= SIGNIFICANCE_LEVEL


def overruled(directions: Mapping[str, Direction], recipe: Recipe) -> dict[str, Reason]:
    """Give the reason for each of two significant directions that is not to be claimed.

    The test finds dependence, so under a one-way link the reverse is often significant too. It
    is then much the weaker, though less so as the two signals approach synchrony.
    """
    limits = recipe.thresholds
    # A link into breathing that has exceeded its echo is no by-product of synchrony.
    locked = {
        key: each.m >= limits.synchronised_m and not (recipe.tests_echo and recipe.favoured)
        for key, each in directions.items()
    }
    if all(locked.values()):
        return dict.fromkeys(directions, "synchronised")
    sizes = {key: _size(each, recipe) for key, each in directions.items()}
    weaker, stronger = sorted(sizes, key=sizes.__getitem__)
    is_clear = _clearly_exceeds(directions[stronger], directions[weaker])
    if recipe.is_noisy and not recipe.favoured and not is_clear:
        return {}
    if sizes[weaker] < limits.least_share_of_other * sizes[stronger]:
        return {weaker: "faint"}
    if locked[stronger] and sizes[weaker] < limits.least_share_near_synchrony * sizes[stronger]:
        return {weaker: "near_synchrony"}
    return {}


def verdict_of(reasons: Mapping[str, Reason]) -> Verdict:
    if "synchronised" in reasons.values():
        return "synchronised"
    forward, reverse = (reasons[key] in ("accepted", "undirected") for key in DIRECTIONS)
    if forward:
        return "both" if reverse else "y_to_x"
    return "x_to_y" if reverse else "none"


def _clearly_exceeds(first: Direction, second: Direction) -> bool:
    """Whether the first strength's whole interval lies above 0 and above the second strength."""
    if first.strength_low is None or second.strength is None:
        return False
    return first.strength_low > max(second.strength, 0)


def _size(direction: Direction, recipe: Recipe) -> float:
    if recipe.is_noisy and direction.strength is not None:
        return direction.strength
    return direction.c
