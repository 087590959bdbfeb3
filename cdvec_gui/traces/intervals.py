"""The heart periods as a trace: one point for each beat."""

from typing import TYPE_CHECKING

import numpy as np

from cdvec.model.arrays import Flags, Floats
from cdvec_gui.traces.stretches import Cover

if TYPE_CHECKING:
    from cdvec.front import Rhythm

LEAST_RANGE_S = 0.1


class Intervals:
    """Each period is drawn at the beat that ends it. The line joins the plausible ones."""

    def __init__(self, rhythm: "Rhythm | None") -> None:
        """Without a rhythm it is empty, and holds the lane's place until the beats are found."""
        self.rhythm = rhythm
        self.beats_s = rhythm.beats_s if rhythm else np.empty(0)
        self.doubtful_s = rhythm.doubtful_s if rhythm else np.empty(0)
        ends_s, self._periods_s = self.beats_s[1:], np.diff(self.beats_s)
        plausible = rhythm.plausible if rhythm else np.empty(0, bool)
        flagged = rhythm.unbroken & ~plausible if rhythm else plausible
        self.flagged = ends_s[flagged], self._periods_s[flagged]
        self.plausible = ends_s[plausible], self._periods_s[plausible]
        self.implausible = Cover(np.column_stack([self.beats_s[:-1], ends_s])[flagged])
        self._joined = np.diff(np.flatnonzero(plausible), append=-1) == 1

    def ending_at(self, beats_s: Floats) -> Floats:
        """The period that ends at each of these beats. The first beat takes the one after it."""
        if len(self._periods_s) == 0:
            return np.zeros(len(beats_s))
        return self._periods_s.take(np.searchsorted(self.beats_s, beats_s) - 1, mode="clip")

    def line(self, start_s: float, end_s: float, columns: int) -> tuple[Floats, Floats, Flags]:
        shown = around(self.plausible[0], start_s, end_s)
        times, periods = (each[shown] for each in self.plausible)
        if len(times) <= columns:
            return times, periods, self._joined[shown]
        firsts = np.unique(np.searchsorted(times, np.linspace(times[0], times[-1], columns)))
        extremes = np.minimum.reduceat(periods, firsts), np.maximum.reduceat(periods, firsts)
        lasts = np.append(firsts[1:], len(times)) - 1
        joined = np.column_stack([np.ones(len(firsts), bool), self._joined[shown][lasts]])
        return times[firsts].repeat(2), np.column_stack(extremes).ravel(), joined.ravel()

    def usual_range(
        self, start_s: float, end_s: float, _cycle_s: float
    ) -> tuple[float, float] | None:
        periods = self.plausible[1][around(self.plausible[0], start_s, end_s)]
        if len(periods) == 0:
            periods = self.flagged[1][around(self.flagged[0], start_s, end_s)]
        if len(periods) == 0:
            return None
        low, high = float(periods.min()), float(periods.max())
        margin = max(LEAST_RANGE_S - (high - low), 0) / 2
        return low - margin, high + margin


def around(times_s: Floats, start_s: float, end_s: float) -> slice:
    """The ascending times within a stretch, and one more on either side."""
    first, stop = np.searchsorted(times_s, [start_s, end_s])
    return slice(max(first - 1, 0), stop + 1)
