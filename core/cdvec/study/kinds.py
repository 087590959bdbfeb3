"""Kinds of stored value: each knows how to write itself as JSON, and checks what it reads."""

import base64
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from cdvec.model.arrays import Floats


class MalformedError(Exception):
    """`place` leads to the value, such as ["recordings", "3", "marks"]."""

    def __init__(self, problem: str, *place: str) -> None:
        super().__init__(problem)
        self.place = list(place)


@dataclass(frozen=True)
class Kind:
    write: Callable[[Any], Any]
    read: Callable[[Any], Any]

    def read_at(self, place: object, stored: object) -> Any:
        try:
            return self.read(stored)
        except MalformedError as error:
            error.place.insert(0, str(place))
            raise
        except (ValueError, OverflowError) as error:
            raise MalformedError("is not valid", str(place)) from error


def _expect(stored: object, noun: str, *types: type) -> Any:
    if type(stored) not in types:
        raise MalformedError(f"is not {noun}")
    return stored


def _read_number(stored: object) -> float:
    number = float(_expect(stored, "a number", int, float))
    if not math.isfinite(number):
        raise MalformedError("is not a finite number")
    return number


def _read_count(stored: object) -> int:
    count = _expect(stored, "a whole number", int)
    if count < 1:
        raise MalformedError("is below 1")
    return count


def _read_share(stored: object) -> float:
    share = _read_number(stored)
    if not 0 <= share <= 1:
        raise MalformedError("is not between 0 and 1")
    return share


def _write_array(values: Floats) -> str:
    return base64.b64encode(np.asarray(values, dtype="<f8").tobytes()).decode("ascii")


def _read_array(stored: object) -> Floats:
    content = base64.b64decode(_expect(stored, "an array", str), validate=True)
    return np.frombuffer(content, dtype="<f8")


TEXT = Kind(str, lambda stored: _expect(stored, "text", str))
FLAG = Kind(bool, lambda stored: _expect(stored, "true or false", bool))
INTEGER = Kind(int, lambda stored: _expect(stored, "a whole number", int))
COUNT = Kind(int, _read_count)
NUMBER = Kind(float, _read_number)
SHARE = Kind(float, _read_share)
NUMBER_OR_NAN = Kind(
    lambda value: float(value) if math.isfinite(value) else None,
    lambda stored: math.nan if stored is None else _read_number(stored),
)
ARRAY = Kind(_write_array, _read_array)


def one_of(*choices: str) -> Kind:
    def read(stored: object) -> object:
        if stored not in choices:
            raise MalformedError(f"is none of {', '.join(choices)}")
        return stored

    return Kind(str, read)


def optional(kind: Kind) -> Kind:
    return Kind(
        lambda value: None if value is None else kind.write(value),
        lambda stored: None if stored is None else kind.read(stored),
    )


def sequence(kind: Kind) -> Kind:
    def read(stored: object) -> tuple[Any, ...]:
        items = enumerate(_expect(stored, "a list", list), start=1)
        return tuple(kind.read_at(number, item) for number, item in items)

    return Kind(lambda values: [kind.write(value) for value in values], read)


def mapping(kind: Kind) -> Kind:
    def read(stored: object) -> dict[str, Any]:
        items = _expect(stored, "an object", dict).items()
        return {key: kind.read_at(key, item) for key, item in items}

    return Kind(lambda values: {key: kind.write(value) for key, value in values.items()}, read)


def record(make: Callable[..., Any], /, **fields: Kind) -> Kind:
    """An object with these keys, each the name of an attribute; `dict` makes a dictionary."""

    def write(value: Any) -> dict[str, Any]:
        get = value.get if isinstance(value, dict) else lambda name: getattr(value, name)
        return {name: kind.write(get(name)) for name, kind in fields.items()}

    def read(stored: object) -> Any:
        items = _expect(stored, "an object", dict)
        if absent := [name for name in fields if name not in items]:
            raise MalformedError("is missing", absent[0])
        return make(**{name: kind.read_at(name, items[name]) for name, kind in fields.items()})

    return Kind(write, read)
