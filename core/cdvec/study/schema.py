"""Turning a study into JSON values and back. msgspec derives the layout from the dataclasses.

Files in users' hands depend on the name of every field that `Contents` leads to. A new field with
a default needs nothing more; any other change needs a new format version and a migration.
"""

import base64
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from cdvec.model.result import Result
from cdvec.model.settings import Settings
from cdvec.study.model import Entry
from cdvec.study.outcomes import RESULT_KINDS, Outcomes
from cdvec.study.places import found_path, stored_path

# These have defaults, but a recording without them has lost the user's work.
_REQUIRED_OF_RECORDING = ("id", "marks", "periods", "beat_edits")
_NOUNS = {
    "float": "a number",
    "int": "a whole number",
    "str": "text",
    "bool": "true or false",
    "array": "a list",
    "object": "an object",
}
# JSON has no NaN or infinity, so those are written as {"$float": "nan"}.
_NOT_FINITE = "$float"


@dataclass(frozen=True)
class Contents:
    """What follows the format's name and version in a study file."""

    settings: Settings
    equal_length: bool
    recordings: tuple[Entry, ...]
    outcomes: dict[str, dict[str, Outcomes]]
    labels: dict[str, str] = field(default_factory=dict)


class MalformedError(Exception):
    """A stored value is wrong. The message leads to it, as in "recordings ▸ 3 ▸ marks"."""

    def __init__(self, problem: str, *place: object) -> None:
        super().__init__(f"{' ▸ '.join(map(str, place))} {problem}")


def to_json_values(contents: Contents, file: Path) -> dict[str, Any]:
    """Paths are written relative to `file`."""
    values: dict[str, Any] = msgspec.to_builtins(contents, enc_hook=partial(_encoded, file))
    return values | {"outcomes": _with_finite_numbers(values["outcomes"])}


def from_json_values(document: dict[str, Any], file: Path) -> Contents:
    """Check every value, and raise a `MalformedError` at the first that is wrong."""
    try:
        contents = msgspec.convert(document, Contents, dec_hook=partial(_decoded, file))
    except msgspec.ValidationError as error:
        raise _in_plain_words(error) from error
    for problem in _problems(contents, document):
        raise problem
    return contents


def restore_number(stored: dict[str, Any]) -> object:
    """An `object_hook` for `json.loads`, which reads NaN and infinity back."""
    text = stored.get(_NOT_FINITE)
    return float(text) if text in ("nan", "inf", "-inf") else stored


def _encoded(file: Path, value: object) -> object:
    if isinstance(value, Path):
        return stored_path(file, value)
    if isinstance(value, np.ndarray):
        return base64.b64encode(value.astype("<f8").tobytes()).decode("ascii")
    if isinstance(value, np.generic):
        return value.item()
    raise NotImplementedError(f"A study cannot store a {type(value).__name__}.")


def _decoded(file: Path, wanted: type, stored: object) -> object:
    if not isinstance(stored, str):
        raise TypeError("Expected `str`")
    if wanted is Path:
        return found_path(file, stored)
    return np.frombuffer(base64.b64decode(stored, validate=True), dtype="<f8")


def _with_finite_numbers(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _with_finite_numbers(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_with_finite_numbers(each) for each in value]
    if isinstance(value, float) and not math.isfinite(value):
        return {_NOT_FINITE: str(value)}
    return value


def _in_plain_words(error: msgspec.ValidationError) -> MalformedError:
    problem, _, path = str(error).partition(" - at `$")
    steps = re.findall(r"\w+", path)
    place = [int(step) + 1 if step.isdigit() else step for step in steps]
    if missing := re.match(r"Object missing required field `(\w+)`", problem):
        return MalformedError("is missing", *place, missing[1])
    expected = re.match(r"Expected `(\w+)", problem)
    noun = _NOUNS.get(expected[1]) if expected else None
    return MalformedError(f"is not {noun or 'valid'}", *place)


def _problems(contents: Contents, document: dict[str, Any]) -> Iterator[MalformedError]:
    """Find the damage that the types alone do not show."""
    ids = [entry.id for entry in contents.recordings]
    for index, entry in enumerate(contents.recordings):
        place = "recordings", index + 1
        for name in _REQUIRED_OF_RECORDING:
            if name not in document["recordings"][index]:
                yield MalformedError("is missing", *place, name)
        if len(entry.sources) not in (1, 2) or not all(each.name for each in entry.sources):
            yield MalformedError("does not name one or two files", *place)
        if entry.id in ids[:index]:
            yield MalformedError("repeats an id", *place)
        edits, rates = entry.beat_edits, (each.choices.rate_hz for each in entry.sources)
        numbers = filter(None, [entry.offset_s, *rates, *edits.added, *edits.removed])
        if not all(map(math.isfinite, numbers)):
            yield MalformedError("has a time or rate that is not a finite number", *place)
    for entry_id, by_part in contents.outcomes.items():
        for part_id, outcomes in by_part.items():
            extent = outcomes["extent"].value if "extent" in outcomes else None
            results = (outcomes[kind].value for kind in RESULT_KINDS if kind in outcomes)
            answers = (answer for each in results if each for answer in each.answers)
            if (extent and extent.segments < 1) or not all(map(_is_sound, answers)):
                yield MalformedError("is cut short or out of range", "outcomes", entry_id, part_id)


def _is_sound(answer: Result) -> bool:
    return min(answer.segments, answer.recipe.rate_hz, answer.recipe.k2) > 0 and all(
        len(each.vector) >= answer.recipe.k2
        and 0 <= (each.p or 0) <= 1
        and (not each.null or (len(each.null.low) == len(each.null.high) and len(each.null.c)))
        for each in answer.directions.values()
    )
