"""Finding the variables that describe a signal: its rate, time, labels and units."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from cdvec.io.formats.variables.values import Array, Texts, Variables


@dataclass(frozen=True)
class Setting:
    """The names that variables for one setting have, in lower case and without underscores."""

    names: str
    """A pattern for names that may also carry a signal's name, as in `fs_ecg` or `ecgFs`."""
    plain_names: str = "(?!)"
    """A pattern for names that only count alone: `resp_rate` is not a sampling rate."""

    def qualifier(self, leaf: str) -> str | None:
        """What is left of a variable's name beside the setting's, or None if it is not one."""
        if re.fullmatch(f"{self.names}|{self.plain_names}", leaf):
            return ""
        match = re.fullmatch(f"(?:{self.names})(.+)|(.+?)(?:{self.names})", leaf)
        return match and (match[1] or match[2])


RATE = Setting(
    "(?:sampl(?:e|es|ing)?|samp|s)(?:rate|frequency|freq)(?:hz)?|fsample|fsamp|fs(?:hz)?|sr",
    "rate(?:hz)?|hz|sf|samplespersecond",
)
INTERVAL = Setting("sampl(?:e|ing)(?:interval|period)|dt", "isi|interval|ts")
INTERVAL_UNIT = Setting("(?:isi|interval|dt)units?")
TIME = Setting("(?:timestamps?|time(?:vec|vector|axis)?|times|zeit|tm|ts|t)(?:ms|sec|s|min)?")
LABELS = Setting(
    "(?:channel|chan|ch|signal|sig|column|col|var|variable)?(?:labels?|names?|titles?|headers?)",
    "channels|chans|columns|leads",
)
UNITS = Setting("(?:channel|chan|ch|signal|sig)?units?")
BLAND = ("data", "value", "values", "signal", "signals", "samples", "y")
"""Names of fields that say nothing, so that a signal goes by the name of its struct."""


@dataclass(frozen=True)
class Name:
    """A variable's name in parts: “data.trial.2” is element 2 of `trial` in the scope “data”."""

    scope: str
    leaf: str
    element: int | None

    @classmethod
    def of(cls, name: str) -> "Name":
        *scope, leaf = name.split(".")
        element = None
        if scope and leaf.isdecimal():
            element, leaf = int(leaf), scope.pop()
        return cls(".".join(scope), simplified(leaf), element)

    def is_called(self, word: str) -> bool:
        """Whether the “ecg” of `fs_ecg`, or the “2” of `fs2`, means this variable."""
        if word.isdecimal():
            return re.search(rf"\D{word}$", self.leaf) is not None
        parent = simplified(self.scope.rpartition(".")[2])
        return word in self.leaf + parent if len(word) >= 3 else word == self.leaf != ""


def simplified(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


class Lookup:
    def __init__(self, variables: Variables, signals: list[str]) -> None:
        self._signal_scopes = {Name.of(name).scope for name in signals}
        self._entries = [(Name.of(name), name, value) for name, value in variables.items()]
        self._by_setting: dict[Setting, dict[str, list[tuple[str, Name, str]]]] = {}
        self._fields_of: dict[Setting, list[tuple[str, str]]] = {}
        self._variables = variables

    def find(self, signal: str, setting: Setting) -> Iterator[list[tuple[str, Array | Texts]]]:
        """Groups of variables that could be the setting, the nearest to the signal first."""
        own, scopes = Name.of(signal), self._scopes(setting)
        # A struct can be the setting, with a field for each signal: `param.samplingrate.ecg`.
        yield [
            (name, self._variables[name])
            for field, name in self.fields(setting)
            if field == own.leaf
            or (field == simplified(own.scope.rpartition(".")[2]) and own.leaf in BLAND)
        ]
        scope = own.scope
        while True:
            near = [e for e in scopes.get(scope, []) if e[1].element in (None, own.element)]
            # Structs without signals, such as `info` or `header`, describe their neighbours.
            beside = [
                entry
                for other, entries in scopes.items()
                if other not in self._signal_scopes and other.rpartition(".")[0] == scope != other
                for entry in entries
            ]
            for group in (near, beside):
                named = [name for qualifier, _, name in group if own.is_called(qualifier)]
                plain = [name for qualifier, _, name in group if not qualifier]
                for names in (named, plain):
                    yield [(name, self._variables[name]) for name in names if name != signal]
            if not scope:
                return
            scope = scope.rpartition(".")[0]

    def fields(self, setting: Setting) -> list[tuple[str, str]]:
        """The short and full names of the fields of any struct that is named as the setting."""
        if setting not in self._fields_of:
            self._fields_of[setting] = [
                (parsed.leaf, name)
                for parsed, name, _value in self._entries
                if setting.qualifier(simplified(parsed.scope.rpartition(".")[2])) == ""
            ]
        return self._fields_of[setting]

    def _scopes(self, setting: Setting) -> dict[str, list[tuple[str, Name, str]]]:
        if setting not in self._by_setting:
            self._by_setting[setting] = {}
            found = self._by_setting[setting]
            for parsed, name, _value in self._entries:
                if (qualifier := setting.qualifier(parsed.leaf)) is not None:
                    found.setdefault(parsed.scope, []).append((qualifier, parsed, name))
        return self._by_setting[setting]
