"""From indices and p values to one plain sentence."""

from cdvec.model import wording
from cdvec.model.result import Direction, Result, Verdict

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


def verdict_sentence(result: Result) -> str:
    x, y = result.names.x, result.names.y
    match result.verdict:
        case "y_to_x":
            return f"{_subject(y)} drives {_object(x)} ({_figures(result.y_to_x)})."
        case "x_to_y":
            return f"{_subject(x)} drives {_object(y)} ({_figures(result.x_to_y)})."
        case "both":
            return f"{_subject(y)} and {_object(x)} drive each other."
        case "synchronised":
            return f"{_subject(y)} and {_object(x)} are synchronised, so no direction can be read."
        case "none":
            return "No coupling was found, which does not show that there is none."
    if result.y_to_x.p is not None:
        return "The test had too few time shifts to find anything, so there is no verdict."
    return "These indices are untested, so they support no verdict."


def short_verdict(result: Result) -> str:
    """For a table's cell."""
    match result.verdict:
        case "y_to_x" | "x_to_y":
            return result.names.arrow(result.verdict)
        case None:
            return "No verdict"
    return {"both": "Both ways", "synchronised": "Synchronised", "none": "None found"}[
        result.verdict
    ]


def _figures(direction: Direction) -> str:
    return f"c {wording.index(direction.c)}, p {wording.p_value(direction.p)}"


def _subject(name: str) -> str:
    return "The heart" if name == "Heart" else name


def _object(name: str) -> str:
    return {"Heart": "the heart", "Breathing": "breathing"}.get(name, name)
