"""A result in plain sentences. The window, the command line and the reports all use these."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cdvec.model import wording

if TYPE_CHECKING:
    from cdvec.model.result import Direction, Names, Reason, Result

RHYTHM, SHAPE, BREATHING = "Heart rhythm", "ECG shape", "Breathing"
SYSTOLIC = "Systolic pressure"
_IN_A_SENTENCE = {
    RHYTHM: "the heart's rhythm",
    SHAPE: "the ECG's shape",
    BREATHING: "breathing",
    SYSTOLIC: "systolic pressure",
}
OLDER_METHOD = "This result was made by an older method. Analyse again for the present one."
BAND_KEY = (
    "Grey: where the curve would start by chance, scaled from the surrogates of the test that gave "
    "p. It is significant if the pale bar, the mean of its first k1 ranks, lies below that."
)

# With these cautions the verdict would be untrue of the person, so their text takes its place.
_OVERRULING = ("crossed", "common_driver")

_REASONS: dict[Reason, str] = {
    "accepted": "Accepted: stronger than with the signals shifted apart in time{also} ({p}).",
    "undirected": "Linked ({p}), but a link the other way would look the same.",
    "chance": "Not accepted: no stronger than with the signals shifted apart in time ({p}).",
    "regular": "Cannot tell: {regular} is so regular that a shift in time hardly changes it ({p}).",
    "third": "Not accepted: no stronger than their links with {given} would make it ({p}).",
    "echo": "Not accepted: no stronger than the echo of {opposite} would make it ({p}).",
    "pulse": "Withheld: above chance ({p}), but the breathing trace holds a pulse that could not "
    "be removed.",
    "paced": "Withheld: above chance ({p}), but breathing keeps time like a ventilator or a "
    "metronome, which the body does not steer.",
    "faint": "Not accepted: above chance ({p}), but so much weaker than {opposite} that this "
    "explains it.",
    "no_dip": "Not accepted: above chance ({p}), but c is not above 0.",
    "near_synchrony": "Not accepted: above chance ({p}), but {opposite} is close to synchrony, "
    "which raises this direction too.",
    "synchronised": "No direction can be read, because each signal copies the other.",
}


def summary(result: Result) -> str:
    """The headline: the rhythm's answer if there is one, with whatever changes that answer."""
    sentence = answer_sentence(result.headline)
    if result.no_rhythm_reason and not _overruling(result):
        return f"There is no answer on rhythm. {result.no_rhythm_reason} ECG shape: {sentence}"
    return sentence


def answer_sentence(answer: Result, *, with_figures: bool = True) -> str:
    """One answer's verdict, followed by the cautions that change it."""
    changes = [each.text for each in answer.cautions if each.rank == "headline"]
    return " ".join(dict.fromkeys([verdict_sentence(answer, with_figures=with_figures), *changes]))


def verdict_sentence(answer: Result, *, with_figures: bool = True) -> str:
    """What one answer says: that on the rhythm, on the shape, or on any other pair."""
    if instead := _overruling(answer):
        return instead
    if answer.verdict is None:
        if answer.y_to_x.p is not None:
            return "The test had too few time shifts to find anything, so there is no verdict."
        return "These indices are untested, so they support no verdict."
    sentence = _finding(answer)
    if answer.recipe.given and answer.verdict != "none":
        sentence += f", allowing for {_given(answer)}"
    if _has(answer, "undirected"):
        sentence += ", but the recording cannot tell which drives which"
    elif with_figures and answer.verdict in answer.directions:
        sentence += f" ({figures(answer, answer.verdict)})"
    if _has(answer, "pulse"):
        driver = answer.names.x if answer.x_to_y.reason == "pulse" else answer.names.y
        sentence += (
            f". Whether {_spoken(driver)} drives breathing cannot be told, because the breathing "
            "trace holds a pulse that could not be removed"
        )
    return f"{_capitalised(sentence)}."


def claim(names: Names, direction: str) -> str:
    """What accepting a direction says, such as "Breathing drives the heart's rhythm"."""
    driver, driven = (names.y, names.x) if direction == "y_to_x" else (names.x, names.y)
    # A moving electrode changes the ECG's shape too, so nothing is said to drive it.
    verb = "shows in" if SHAPE in (driver, driven) else "drives"
    return _capitalised(f"{_spoken(driver)} {verb} {_spoken(driven)}")


def short_verdict(answer: Result) -> str:
    """The verdict in a few words, for a table's cell."""
    if _has(answer, "undirected"):
        return "Linked"
    if answer.verdict in ("y_to_x", "x_to_y"):
        return answer.names.arrow(answer.verdict)
    if answer.verdict == "none" and _has(answer, "regular"):
        return "Cannot tell"
    words = {"both": "Both ways", "synchronised": "Synchronised", "none": "None found"}
    return words.get(answer.verdict or "", "No verdict")


def is_accepted(answer: Result, direction: str) -> bool:
    """Whether the verdict claims this direction."""
    return answer.verdict in (direction, "both") and not _has(answer, "undirected")


def reason_line(answer: Result, direction: str) -> str:
    """One line on why a direction was or was not accepted."""
    if answer.verdict is None:
        return "Not tested."
    recipe = answer.recipe
    opposite = "x_to_y" if direction == "y_to_x" else "y_to_x"
    survived = [f"{_given(answer)} explains"] if recipe.given else []
    if recipe.tests_echo and recipe.favoured == opposite and is_accepted(answer, opposite):
        survived.append(f"the echo of {answer.names.arrow(opposite)}")
    reason = _reason(answer, direction)
    line = _REASONS[reason].format(
        p=p_text(answer, direction),
        opposite=answer.names.arrow(opposite),
        given=_given(answer),
        regular=_regular(answer),
        also="".join(f", and than {each}" for each in survived),
    )
    return line + _on_the_interval(answer.directions[direction], reason)


def band_key(answer: Result) -> str:
    """What the grey band behind the vectors shows."""
    if answer.recipe.revision == 1:
        return "Grey: the middle 95 % of the vectors with the signals shifted apart in time."
    return BAND_KEY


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
    own = answer.directions[direction]
    name, size = ("c", own.c) if own.strength is None else ("strength", own.strength)
    return f"{name} {wording.index(size)}, {p_text(answer, direction)}"


def _overruling(answer: Result) -> str:
    return next((each.text for each in answer.cautions if each.code in _OVERRULING), "")


def _finding(answer: Result) -> str:
    x, y = _spoken(answer.names.x), _spoken(answer.names.y)
    if answer.verdict == "none":
        if _has(answer, "third"):
            return f"No direct link was found: {_given(answer)} explains that between {y} and {x}"
        if _has(answer, "regular"):
            return (
                f"This recording cannot tell whether {y} and {x} are coupled: {_regular(answer)} "
                "is so regular that a shift in time hardly changes it"
            )
        return "No coupling was found, which does not show that there is none"
    if _has(answer, "undirected"):
        return f"{y} and {x} are linked"
    if answer.verdict in answer.directions:
        return claim(answer.names, answer.verdict)
    if SHAPE in (answer.names.x, answer.names.y):
        return f"{y} and {x} show in each other"
    if answer.verdict == "both":
        return f"{y} and {x} drive each other"
    return f"{y} and {x} are synchronised, so no direction can be read"


def _reason(answer: Result, direction: str) -> Reason:
    """A direction's reason, worked out from its figures if an older method stored none."""
    own = answer.directions[direction]
    if own.reason is not None:
        return own.reason
    if answer.verdict == "synchronised":
        return "synchronised"
    if is_accepted(answer, direction):
        return "accepted"
    if own.p is None or own.p > answer.recipe.thresholds.significance_level:
        return "chance"
    return "faint" if own.c > 0 else "no_dip"


def _on_the_interval(direction: Direction, reason: Reason) -> str:
    """A remark for when the strength's interval seems to contradict the test."""
    if direction.strength_low is None:
        return ""
    if reason == "accepted" and direction.strength_low <= 0:
        return " The link is too weak or too uneven over time to measure well."
    if reason == "chance" and direction.strength_low > 0:
        return " Its strength is above 0, but steady rhythms or drift can make it so."
    return ""


def _has(answer: Result, reason: Reason) -> bool:
    return any(each.reason == reason for each in answer.directions.values())


def _regular(answer: Result) -> str:
    return "breathing" if answer.recipe.favoured else "one of the signals"


def _given(answer: Result) -> str:
    return _spoken(answer.names.given or answer.recipe.given or "")


def _spoken(name: str) -> str:
    return _IN_A_SENTENCE.get(name, name)


def _capitalised(sentence: str) -> str:
    """Only our own words get a capital: a channel's name stays as the user wrote it."""
    is_ours = sentence.startswith(tuple(_IN_A_SENTENCE.values()))
    return sentence[0].upper() + sentence[1:] if is_ours else sentence
