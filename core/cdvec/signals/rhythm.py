"""The heart's rhythm: detected beats with the user's corrections, and the periods between."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from cdvec.model import spans
from cdvec.model.arrays import Flags, Floats
from cdvec.model.marks import BeatEdits
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Channel
from cdvec.signals.beats import SAME_BEAT_S, detect_beats, gaps_in, r_peak_near
from cdvec.signals.intervals import plausible_intervals


@dataclass(frozen=True, eq=False)
class Rhythm:
    """Interval i runs from beat i to beat i + 1, and its period is placed at its end."""

    beats_s: Floats
    unbroken: Flags
    """For each interval, whether it is clear of marks and missing data."""
    plausible: Flags
    """For each interval, whether it is unbroken and looks like one ordinary heart period."""
    start_s: float
    end_s: float

    @cached_property
    def periods_s(self) -> Floats:
        return np.diff(self.beats_s)

    @cached_property
    def unusable(self) -> Floats:
        """The time spans that do not lie between two successive plausible periods."""
        runs = spans.runs(self.plausible)
        usable = self.beats_s[runs + np.array([1, 0])]
        return spans.complement(usable, self.start_s, self.end_s)

    @cached_property
    def doubtful_s(self) -> Floats:
        """The beats worth a look: the first doubtful one of each run of rejected intervals."""
        return self.beats_s[spans.runs(self.unbroken & ~self.plausible)[:, 0] + 1]

    @property
    def kept(self) -> Flags:
        """For each beat, whether the interval that ends at it is used."""
        return np.r_[False, self.plausible][: len(self.beats_s)]

    def between(self, start_s: float, end_s: float) -> "Rhythm":
        first, stop = np.searchsorted(self.beats_s, [start_s, end_s])
        inside = slice(first, max(stop - 1, first))
        beats = self.beats_s[first:stop]
        return Rhythm(beats, self.unbroken[inside], self.plausible[inside], start_s, end_s)

    def periods_at(self, times: Floats) -> Floats:
        """The heart period in seconds at ascending times, with straight lines where unusable.

        Each run of plausible periods has a spline of its own, which nothing outside it can bend.
        """
        if not self.plausible.any():
            return np.zeros(len(times))
        ends, periods = self.beats_s[1:], self.periods_s
        values = np.interp(times, ends[self.plausible], periods[self.plausible])
        for first, stop in spans.runs(self.plausible):
            low, high = np.searchsorted(times, ends[[first, stop - 1]])
            if high > low:
                spline = CubicSpline(ends[first:stop], periods[first:stop], bc_type="natural")
                values[low:high] = spline(times[low:high])
        return values


def find_rhythm(
    ecg: Channel, marked: Floats, edits: BeatEdits, progress: Progress = SILENT
) -> Rhythm:
    """Only the first call for a channel searches all of it; later ones are quick."""
    detected = detect_beats(ecg, marked, progress).beats_s
    added = np.array([time for time in edits.added if ecg.start_s <= time < ecg.end_s])
    beats = np.union1d(detected[~_near(detected, (*edits.removed, *edits.added))], added)
    unbroken = ~spans.overlapping(np.column_stack([beats[:-1], beats[1:]]), gaps_in(ecg, marked))
    plausible = plausible_intervals(np.diff(beats), unbroken)
    return Rhythm(beats, unbroken, plausible, ecg.start_s, ecg.end_s)


def with_beat_added(ecg: Channel, marked: Floats, edits: BeatEdits, time_s: float) -> BeatEdits:
    """The edits with a beat at the R peak close to `time_s`."""
    peak = r_peak_near(ecg, marked, time_s)
    added, removed = _without(edits.added, peak), _without(edits.removed, peak)
    if not _is_detected(ecg, marked, peak):
        added = tuple(sorted((*added, peak)))
    return BeatEdits(added, removed)


def with_beat_removed(ecg: Channel, marked: Floats, edits: BeatEdits, beat_s: float) -> BeatEdits:
    """The edits without the beat at `beat_s`, whether it was detected or added."""
    removed = _without(edits.removed, beat_s)
    if _is_detected(ecg, marked, beat_s):
        removed = tuple(sorted((*removed, float(beat_s))))
    return BeatEdits(_without(edits.added, beat_s), removed)


def _is_detected(ecg: Channel, marked: Floats, time_s: float) -> bool:
    return bool(_near(detect_beats(ecg, marked).beats_s, [time_s]).any())


def _without(times: tuple[float, ...], time_s: float) -> tuple[float, ...]:
    return tuple(each for each in times if abs(each - time_s) >= SAME_BEAT_S)


def _near(beats_s: Floats, times: ArrayLike) -> Flags:
    """Which beats are one of `times`. A new mark can shift a detection slightly."""
    ordered = np.sort(np.asarray(times, dtype=np.float64))
    return np.searchsorted(ordered, beats_s - SAME_BEAT_S) < np.searchsorted(
        ordered, beats_s + SAME_BEAT_S
    )
