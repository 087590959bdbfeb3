"""What a user draws on a recording, in seconds on its clock."""

import math
import uuid
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from cdvec.model import spans
from cdvec.model.arrays import Floats
from cdvec.model.errors import CdvecError

Origin = Literal["drawn", "imported", "suggested"]


def new_id() -> str:
    return uuid.uuid4().hex[:12]


@dataclass(frozen=True)
class Mark:
    """A stretch to leave out, from `start_s` up to `end_s`."""

    start_s: float
    end_s: float
    reason: str = ""
    origin: Origin = "drawn"
    id: str = field(default_factory=new_id)

    def __post_init__(self) -> None:
        _check_span("mark", self.start_s, self.end_s)


@dataclass(frozen=True)
class Period:
    """A named stretch to analyse by itself, such as baseline or tilt."""

    start_s: float
    end_s: float
    name: str
    id: str = field(default_factory=new_id)

    def __post_init__(self) -> None:
        _check_span("period", self.start_s, self.end_s)


@dataclass(frozen=True)
class BeatEdits:
    """Corrections to the detected beats, as times. A moved beat is one of each."""

    added: tuple[float, ...] = ()
    removed: tuple[float, ...] = ()

    @property
    def count(self) -> int:
        return len(self.added) + len(self.removed)


def spans_of(items: Sequence[Mark | Period]) -> Floats:
    """The time that marks or periods cover, sorted and without overlaps."""
    edges = [item.start_s for item in items], [item.end_s for item in items]
    return spans.union(np.array(edges, dtype=np.float64).T)


def merged(marks: Iterable[Mark]) -> tuple[Mark, ...]:
    """The marks in time order, with overlapping ones joined and their reasons kept."""
    kept: list[Mark] = []
    for mark in sorted(marks, key=lambda mark: mark.start_s):
        if kept and mark.start_s < kept[-1].end_s:
            kept[-1] = _joined(kept[-1], mark)
        else:
            kept.append(mark)
    return tuple(kept)


def _joined(first: Mark, second: Mark) -> Mark:
    reasons = dict.fromkeys([*first.reason.split("; "), *second.reason.split("; ")])
    return replace(
        first,
        end_s=max(first.end_s, second.end_s),
        reason="; ".join(filter(None, reasons)),
        origin=first.origin if first.origin == second.origin else "drawn",
    )


def _check_span(noun: str, start_s: float, end_s: float) -> None:
    if not (math.isfinite(start_s) and math.isfinite(end_s) and start_s < end_s):
        raise CdvecError(
            f"A {noun} from {start_s:g} s to {end_s:g} s covers no stretch of time. "
            "Give a start that is before the end."
        )
