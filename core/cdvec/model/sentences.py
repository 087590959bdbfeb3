"""A result in plain sentences. The window, the command line and the reports all use these."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cdvec.model import wording

if TYPE_CHECKING:
    from cdvec.model.result import Result

RHYTHM, SHAPE, BREATHING = "Heart rhythm", "ECG shape", "Breathing"
SYSTOLIC = "Systolic pressure"
_IN_A_SENTENCE = {
    RHYTHM: "the heart's rhythm",
    SHAPE: "the ECG's shape",
    BREATHING: "breathing",
    SYSTOLIC: "systolic pressure",
}
OLDER_METHOD = "This result was made by an older method. Analyse again for the present one."


def summary(result: Result) -> str:
    """The headline: the rhythm's answer if there is one, with whatever changes that answer."""
    headline = result.headline
    changes = [each.text for each in headline.cautions if each.rank == "headline"]
    missing = result.no_rhythm_reason and f"There is no answer on rhythm. {result.no_rhythm_reason}"
    return " ".join(filter(None, [missing, verdict_sentence(headline), *changes]))


def verdict_sentence(answer: Result) -> str:
    """What one answer says: that on the rhythm, on the shape, or on any other pair."""
    x, y = (_IN_A_SENTENCE.get(name, name) for name in (answer.names.x, answer.names.y))
    if answer.verdict is None:
        if answer.y_to_x.p is not None:
            return "The test had too few time shifts to find anything, so there is no verdict."
        return "These indices are untested, so they support no verdict."
    if answer.verdict == "none":
        return "No coupling was found, which does not show that there is none."
    if SHAPE in (answer.names.x, answer.names.y):
        return _shape_sentence(answer)
    sentence = {
        "y_to_x": f"{y} drives {x}",
        "x_to_y": f"{x} drives {y}",
        "both": f"{y} and {x} drive each other",
        "synchronised": f"{y} and {x} are synchronised, so no direction can be read",
    }[answer.verdict]
    if answer.verdict in answer.directions:
        sentence += f" ({figures(answer, answer.verdict)})"
    return f"{_capitalised(sentence)}."


def short_verdict(answer: Result) -> str:
    """The verdict in a few words, for a table's cell."""
    if answer.verdict in ("y_to_x", "x_to_y"):
        return answer.names.arrow(answer.verdict)
    words = {"both": "Both ways", "synchronised": "Synchronised", "none": "None found"}
    return words.get(answer.verdict or "", "No verdict")


def is_accepted(answer: Result, direction: str) -> bool:
    """Whether the verdict claims this direction."""
    return answer.verdict in (direction, "both")


def reason_line(answer: Result, direction: str) -> str:
    """One line on why a direction was or was not accepted."""
    own = answer.directions[direction]
    p = p_text(answer, direction)
    if answer.verdict is None or own.p is None:
        return "Not tested."
    if answer.verdict == "synchronised":
        return "No direction can be read, because each signal copies the other."
    if is_accepted(answer, direction):
        return f"Accepted: stronger than with the signals shifted apart in time ({p})."
    if own.p > answer.recipe.thresholds.significance_level or own.c <= 0:
        return f"Not accepted: no stronger than with the signals shifted apart in time ({p})."
    return f"Not accepted: above chance ({p}), but so weak that the opposite link explains it."


def p_text(answer: Result, direction: str) -> str:
    """Such as "p = 0.14", or "p ≤ 0.01" where that is the smallest p that the test can give."""
    own = answer.directions[direction]
    if own.p is None or own.null is None:
        return "untested"
    is_smallest = own.p <= 1 / (len(own.null.c) + 1)
    value = wording.p_value(own.p)
    return f"p {value}" if value.startswith("<") else f"p {'≤' if is_smallest else '='} {value}"


def strength_text(answer: Result, direction: str) -> str:
    """Such as "0.160 (0.120 to 0.190)"."""
    own = answer.directions[direction]
    if own.strength_low is None or own.strength_high is None:
        return wording.index(own.strength)
    low, high = wording.index(own.strength_low), wording.index(own.strength_high)
    return f"{wording.index(own.strength)} ({low} to {high})"


def figures(answer: Result, direction: str) -> str:
    return f"c {wording.index(answer.directions[direction].c)}, {p_text(answer, direction)}"


def _shape_sentence(answer: Result) -> str:
    """A moving electrode changes the ECG's shape too, so nothing here is said to drive."""
    into_shape = "y_to_x" if answer.names.x == SHAPE else "x_to_y"
    other = answer.names.y if answer.names.x == SHAPE else answer.names.x
    other = _IN_A_SENTENCE.get(other, other)
    if answer.verdict == into_shape:
        return _capitalised(f"{other} shows in the ECG's shape ({figures(answer, into_shape)}).")
    if answer.verdict in ("both", "synchronised"):
        return f"The ECG's shape and {other} show in each other."
    return f"The ECG's shape shows in {other} ({figures(answer, str(answer.verdict))})."


def _capitalised(sentence: str) -> str:
    """Only our own words get a capital: a channel's name stays as the user wrote it."""
    is_ours = sentence.startswith(tuple(_IN_A_SENTENCE.values()))
    return sentence[0].upper() + sentence[1:] if is_ours else sentence
