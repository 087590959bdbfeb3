"""The heart's rhythm: detected beats with the user's corrections, and the periods between."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import solve_banded

from cdvec.model import spans
from cdvec.model.arrays import Flags, Floats
from cdvec.model.marks import BeatEdits
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Channel
from cdvec.signals.beats import SAME_BEAT_S, Detection, detect_beats, gaps_in, peak_near
from cdvec.signals.intervals import plausible_intervals
from cdvec.signals.listed import is_listed, listed_beats
from cdvec.signals.recognition import as_heart


@dataclass(frozen=True, eq=False)
class Rhythm:
    """Beats and the intervals between them. Interval i runs from beat i to beat i + 1."""

    beats_s: Floats
    unbroken: Flags
    """For each interval, whether it is clear of marks and missing data."""
    plausible: Flags
    """For each interval, whether it is unbroken and lies between two normal beats."""
    start_s: float
    end_s: float
    too_fast: Floats = field(default_factory=lambda: spans.as_spans([]))
    """The time spans in which the heart beats too fast to follow."""
    stated_s: Floats | None = None
    """The periods, where a file gives them more exactly than the beats' times do."""

    @cached_property
    def periods_s(self) -> Floats:
        return np.diff(self.beats_s) if self.stated_s is None else self.stated_s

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
        return Rhythm(
            self.beats_s[first:stop],
            self.unbroken[inside],
            self.plausible[inside],
            start_s,
            end_s,
            spans.union(np.clip(self.too_fast, start_s, end_s)),
            self.periods_s[inside],
        )

    def periods_at(self, times: Floats) -> Floats:
        """The heart period in seconds at ascending times, with straight lines where unusable.

        A period stands at the beat that ends it. Each run of plausible periods has its own spline,
        so a rejected period cannot bend its neighbours.
        """
        if not self.plausible.any():
            return np.zeros(len(times))
        used = np.flatnonzero(self.plausible)
        return _natural_splines(
            self.beats_s[used + 1], self.periods_s[used], np.diff(used) == 1, times
        )


def find_rhythm(
    heart: Channel, marked: Floats, edits: BeatEdits, progress: Progress = SILENT
) -> Rhythm:
    """Find the beats of an ECG, pulse, pressure or interval channel, and judge their intervals.

    Only the first call for a channel searches all of it; later ones are quick.
    """
    heart = as_heart(heart)
    found = _detection(heart, marked, progress)
    stay = np.flatnonzero(~_near(found.beats_s, (*edits.removed, *edits.added)))
    added = np.unique([time for time in edits.added if heart.start_s <= time < heart.end_s])
    # Each beat's number among the detected ones. The user's own have none, and count as normal.
    places = np.searchsorted(found.beats_s[stay], added)
    numbers = np.insert(stay, places, -2)
    beats = np.insert(found.beats_s[stay], places, added)
    odd = np.insert(found.odd[stay], places, False)

    periods = np.diff(beats)
    if found.periods_s is None:
        gaps = gaps_in(heart, marked)
    else:
        stated = found.periods_s
        as_listed = np.flatnonzero(np.diff(numbers) == 1)
        as_listed = as_listed[np.isfinite(stated[numbers[as_listed + 1]])]
        periods[as_listed] = stated[numbers[as_listed + 1]]
        unknown = _intervals(found.beats_s)[np.isnan(stated[1:])]
        gaps = np.concatenate([marked, unknown])
    unbroken = ~spans.overlapping(_intervals(beats), gaps)
    plausible = plausible_intervals(periods, unbroken & ~odd[:-1] & ~odd[1:])
    return Rhythm(beats, unbroken, plausible, heart.start_s, heart.end_s, found.too_fast, periods)


def with_beat_added(heart: Channel, marked: Floats, edits: BeatEdits, time_s: float) -> BeatEdits:
    """The edits with a beat at the R peak or upstroke close to `time_s`.

    Adding a beat that was rejected for its shape vouches for it.
    """
    heart = as_heart(heart)
    peak = time_s if is_listed(heart) else peak_near(heart, marked, time_s)
    added, removed = _without(edits.added, peak), _without(edits.removed, peak)
    found = _detection(heart, marked)
    if not _near(found.beats_s[~found.odd], [peak]).any():
        added = tuple(sorted((*added, peak)))
    return BeatEdits(added, removed)


def with_beat_removed(heart: Channel, marked: Floats, edits: BeatEdits, beat_s: float) -> BeatEdits:
    """The edits without the beat at `beat_s`, whether it was detected or added."""
    removed = _without(edits.removed, beat_s)
    if _near(_detection(as_heart(heart), marked).beats_s, [beat_s]).any():
        removed = tuple(sorted((*removed, float(beat_s))))
    return BeatEdits(_without(edits.added, beat_s), removed)


def _natural_splines(knots: Floats, values: Floats, joined: Flags, times: Floats) -> Floats:
    """A natural cubic spline through each run of joined knots, and straight lines between runs.

    One system is solved for all the runs: a day can have thousands, and a SciPy spline for each
    would hold up the window.
    """
    lines = np.interp(times, knots, values)
    if len(knots) < 3:
        return lines
    steps = np.diff(knots)
    # The second derivative is zero at both ends of a run, which parts it from its neighbours.
    inner = joined[:-1] & joined[1:]
    coupled = steps[1:-1] * (inner[:-1] & inner[1:])
    bands = [np.r_[0, coupled], 2 * (steps[:-1] + steps[1:]), np.r_[coupled, 0]]
    kinks = np.diff(np.diff(values) / steps)
    curvature = np.r_[0, solve_banded((1, 1), bands, 6 * kinks * inner), 0]

    left = np.clip(np.searchsorted(knots, times) - 1, 0, len(steps) - 1)
    share = np.clip((times - knots[left]) / steps[left], 0, 1)
    bend = (2 - share) * curvature[left] + (1 + share) * curvature[left + 1]
    return lines - share * (1 - share) * bend * steps[left] ** 2 / 6


def _detection(heart: Channel, marked: Floats, progress: Progress = SILENT) -> Detection:
    return (
        listed_beats(heart, marked) if is_listed(heart) else detect_beats(heart, marked, progress)
    )


def _intervals(beats_s: Floats) -> Floats:
    return np.column_stack([beats_s[:-1], beats_s[1:]])


def _without(times: tuple[float, ...], time_s: float) -> tuple[float, ...]:
    return tuple(each for each in times if abs(each - time_s) >= SAME_BEAT_S)


def _near(beats_s: Floats, times: ArrayLike) -> Flags:
    """Which beats lie close to one of `times`. They may differ, as a mark can shift a beat."""
    ordered = np.sort(np.asarray(times, dtype=np.float64))
    return np.searchsorted(ordered, beats_s - SAME_BEAT_S) < np.searchsorted(
        ordered, beats_s + SAME_BEAT_S
    )
