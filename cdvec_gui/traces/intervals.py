"""The heart periods as a trace: one point for each beat."""

from typing import TYPE_CHECKING

import numpy as np

from cdvec.model.arrays import Flags, Floats
from cdvec_gui.traces.stretches import Cover

if TYPE_CHECKING:
    from cdvec.signals.rhythm import Rhythm

LEAST_RANGE_S = 0.1


class Intervals:
    """Each period is drawn at the beat that ends it. The line joins the plausible ones."""

    def __init__(self, rhythm: "Rhythm") -> None:
        self.beats_s = rhythm.beats_s
        ends_s, periods_s = rhythm.beats_s[1:], rhythm.periods_s
        flagged = rhythm.unbroken & ~rhythm.plausible
        self.flagged = ends_s[flagged], periods_s[flagged]
        self.plausible = ends_s[rhythm.plausible], periods_s[rhythm.plausible]
        self.implausible = Cover(np.column_stack([rhythm.beats_s[:-1], ends_s])[flagged])
        self._joined = np.diff(np.flatnonzero(rhythm.plausible), append=-1) == 1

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
