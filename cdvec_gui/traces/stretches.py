"""Stretches of time, indexed so that thousands are searched and drawn in one step."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Generic, Protocol, TypeVar

import numpy as np

from cdvec.model import spans
from cdvec.model.arrays import Floats


@dataclass(frozen=True)
class Ruler:
    """Converts between the recording's clock and pixels from the left of a drawing."""

    start_s: float
    end_s: float
    width: float

    @property
    def pixel_s(self) -> float:
        return (self.end_s - self.start_s) / max(self.width, 1)

    def x(self, time_s: float) -> float:
        """A time's pixel, kept near the drawing because painting far outside it overflows."""
        return min(max((time_s - self.start_s) / self.pixel_s, -self.width), 2 * self.width)

    def time(self, x: float) -> float:
        return self.start_s + x * self.pixel_s


class Cover:
    """The time that some spans cover."""

    def __init__(self, time_spans: Floats) -> None:
        united = spans.union(time_spans)
        lengths = np.column_stack([np.zeros(len(united)), np.diff(united)])
        self._edges, self._totals = united.ravel(), np.cumsum(lengths.ravel())

    def __bool__(self) -> bool:
        return len(self._edges) > 0

    def shares(self, starts_s: Floats, ends_s: Floats) -> Floats:
        """How much of the time from each start to its end is covered, from 0 to 1."""
        if not self:
            return np.zeros(len(starts_s))
        before, after = np.interp([starts_s, ends_s], self._edges, self._totals)
        return (after - before) / (ends_s - starts_s)

    def touches(self, start_s: float, end_s: float) -> bool:
        return bool(self.shares(np.array([start_s]), np.array([end_s]))[0] > 0)


class DrawnStretch(Protocol):
    @property
    def start_s(self) -> float: ...

    @property
    def end_s(self) -> float: ...


T = TypeVar("T", bound=DrawnStretch)


class Stretches(Generic[T]):
    """Items in the order of their starts. They may overlap."""

    def __init__(self, items: Iterable[T] = ()) -> None:
        self.items = sorted(items, key=lambda item: item.start_s)
        self.starts = np.array([item.start_s for item in self.items])
        self.ends = np.array([item.end_s for item in self.items])
        self.cover = Cover(np.column_stack([self.starts, self.ends]))

    def __len__(self) -> int:
        return len(self.items)

    @cached_property
    def onsets(self) -> Cover:
        """A moment at each start, for items that have no length."""
        return Cover(np.column_stack([self.starts, self.starts + 1e-6]))

    def within(self, start_s: float, end_s: float, most: int | None = None) -> list[T]:
        """The items that touch a stretch of time; none if there are more than `most`."""
        indices = np.flatnonzero((self.starts <= end_s) & (self.ends >= start_s))
        if most is not None and len(indices) > most:
            return []
        return [self.items[index] for index in indices]

    def near(self, time_s: float, reach_s: float) -> list[T]:
        """The items within reach of a time, the nearest first."""
        found = self.within(time_s - reach_s, time_s + reach_s)
        return sorted(found, key=lambda item: max(item.start_s - time_s, time_s - item.end_s))

    def outside(self, cover: Cover) -> list[T]:
        """The items that are not wholly covered."""
        return list(compress(self.items, cover.shares(self.starts, self.ends) < 0.999))
