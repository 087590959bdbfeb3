"""A mark or a period as it stands in a file, and the convention that tells them apart."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from cdvec.model.marks import Mark, Period

StretchKind = Literal["mark", "period"]

# MNE leaves out whatever is annotated "BAD…", so marks mean the same there.
_MARK = re.compile(r"bad(?:$|[\W_]+)", re.IGNORECASE)
_PERIOD = re.compile(r"period: ?", re.IGNORECASE)


@dataclass(frozen=True)
class Stretch:
    start_s: float
    end_s: float
    label: str
    kind: StretchKind | None = None
    """None if the file does not say."""

    @property
    def text(self) -> str:
        """The stretch described in one text, for formats that have no other fields."""
        label = " ".join("".join(c if c.isprintable() else " " for c in self.label).split())
        if self.kind == "period":
            return f"Period: {label}"
        return f"BAD: {label}" if label else "BAD"

    @classmethod
    def from_text(cls, start_s: float, end_s: float, text: str) -> "Stretch":
        if text.startswith("BAD: "):
            return cls(start_s, end_s, text.removeprefix("BAD: "), "mark")
        if prefix := _MARK.match(text):
            return cls(start_s, end_s, text[prefix.end() :], "mark")
        if prefix := _PERIOD.match(text):
            return cls(start_s, end_s, text[prefix.end() :], "period")
        return cls(start_s, end_s, text)


def stretches_of(marks: Iterable[Mark], periods: Iterable[Period]) -> list[Stretch]:
    stretches = [Stretch(each.start_s, each.end_s, each.reason, "mark") for each in marks]
    stretches += [Stretch(each.start_s, each.end_s, each.name, "period") for each in periods]
    return sorted(stretches, key=lambda each: each.start_s)
