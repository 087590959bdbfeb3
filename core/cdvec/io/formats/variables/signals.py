"""Which variables are signals, and what each of their rows or columns is called."""

import re
from collections import Counter
from dataclasses import dataclass

from cdvec.io.formats import limits
from cdvec.io.formats.variables.lookup import (
    BLAND,
    LABELS,
    RATE,
    TIME,
    UNITS,
    Lookup,
    Name,
    Setting,
    simplified,
)
from cdvec.io.formats.variables.timing import TimeAxis, rises, stated_rate
from cdvec.io.formats.variables.values import Array, Variables
from cdvec.model.roles import names_beat_times

MIN_SAMPLES = 32
_COUNTER = re.compile(r"samples?(?:number|index|no)?|index|idx|counter|n")
_BLAND = re.compile(rf"\.(?:{'|'.join(BLAND)})$", re.IGNORECASE)


@dataclass(frozen=True)
class StoredSignal:
    name: str
    unit: str
    array: Array
    index: int
    rate_hz: float | None
    axis: TimeAxis | None
    source: str
    """The name of its variable."""


def find_signals(variables: Variables) -> list[StoredSignal]:
    arrays = {
        name: value
        for name, value in variables.items()
        if isinstance(value, Array)
        and len(value.sides) in (1, 2)
        and value.size >= value.length >= MIN_SAMPLES
        and RATE.qualifier(Name.of(name).leaf) != ""
    }
    limits.check_channels(sum(array.size // array.length for array in arrays.values()))
    for array in arrays.values():
        limits.check_samples(array.length)
    axes = {n for n, a in arrays.items() if len(a.sides) == 1 and _is_axis(Name.of(n).leaf, a, 0)}
    if axes == set(arrays):
        axes = {name for name in axes if not names_beat_times(name)}
    finder = _Finder(variables, [name for name in arrays if name not in axes], axes)
    return [signal for name in finder.names for signal in finder.signals(name, arrays[name])]


def _is_axis(label: str, array: Array, index: int) -> bool:
    is_named = TIME.qualifier(label) is not None or _COUNTER.fullmatch(label) is not None
    # “temp” and “heart” fit the patterns of `t_ecg` and `ecg_t`, so they must rise strictly.
    is_sure = TIME.qualifier(label) == "" or "time" in label
    return is_named and rises(array, index, strictly=not is_sure)


class _Finder:
    def __init__(self, variables: Variables, names: list[str], axes: set[str]) -> None:
        self.names, self._axes, self._variables = names, axes, variables
        self._lookup = Lookup(variables, names)
        parsed = [Name.of(name) for name in names]
        self._in_scope = Counter(name.scope for name in parsed)
        self._elements = Counter((name.scope, name.leaf) for name in parsed)
        self._in_one_struct = len({name.partition(".")[0] for name in names}) == 1
        # Where another struct lists the rates by signal, each keeps its full name.
        self._in_one_struct &= not self._lookup.fields(RATE)

    def signals(self, name: str, array: Array) -> list[StoredSignal]:
        width, own = array.size // array.length, Name.of(name)
        positions, count = list(range(width)), width
        if width == 1 and own.element and own.element <= self._elements[own.scope, own.leaf]:
            positions, count = [own.element - 1], self._elements[own.scope, own.leaf]
        labels = self._texts(name, LABELS, count) or self._channel_locations(own, count)
        units = self._texts(name, UNITS, count, one_for_all=True)

        inner = self._inner_axes(array, labels) if width > 1 else {}
        times = [axis for axis in inner.values() if not _COUNTER.fullmatch(simplified(axis.label))]
        axis = times[0] if times else self._outer_axis(name, array)
        return [
            StoredSignal(
                name=labels[position] if labels else self._own_name(name, index, width),
                unit=units[position] if units else "",
                array=array,
                index=index,
                rate_hz=stated_rate(self._lookup, name, position, count),
                axis=axis,
                source=name,
            )
            for index, position in enumerate(positions)
            if index not in inner
        ]

    def _texts(
        self, name: str, setting: Setting, count: int, *, one_for_all: bool = False
    ) -> tuple[str, ...]:
        own = Name.of(name)
        for group in self._lookup.find(name, setting):
            for key, value in group:
                other = Name.of(key)
                # One text among several vectors, or in an outer struct, may be about anything.
                is_alone = self._in_scope[own.scope] == 1 and other.scope == own.scope
                is_its_own = setting.qualifier(other.leaf) or (is_alone and key != "name")
                if not isinstance(value, tuple) or (len(value) == 1 and not is_its_own):
                    continue
                if len(value) == count or (one_for_all and len(value) == 1):
                    return value * (count // len(value))
        return ()

    def _channel_locations(self, own: Name, count: int) -> tuple[str, ...]:
        """The channel labels that EEGLAB keeps in its `chanlocs` structs, if any."""
        keys = (f"{own.scope}.chanlocs.{n}.labels".lstrip(".") for n in range(1, count + 1))
        labels = tuple(
            v[0] for key in keys if isinstance(v := self._variables.get(key), tuple) and v
        )
        return labels if len(labels) == count else ()

    def _inner_axes(self, array: Array, labels: tuple[str, ...]) -> dict[int, TimeAxis]:
        if not labels:
            return {0: TimeAxis(array, 0, "")} if rises(array, 0, strictly=True) else {}
        return {
            index: TimeAxis(array, index, label)
            for index, label in enumerate(labels)
            if _is_axis(simplified(label), array, index)
        }

    def _outer_axis(self, name: str, array: Array) -> TimeAxis | None:
        for group in self._lookup.find(name, TIME):
            for key, value in group:
                if key in self._axes and isinstance(value, Array) and value.size == array.length:
                    return TimeAxis(value, 0, Name.of(key).leaf)
        return None

    def _own_name(self, name: str, index: int, width: int) -> str:
        if len(self.names) == 1 and (width > 1 or not name):
            return ""
        short = _BLAND.sub("", name)
        field = short.partition(".")[2]
        if self._in_one_struct and field[:1].isalpha():
            short = field
        return f"{short} {index + 1}" if width > 1 else short
