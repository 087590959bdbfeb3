"""The breathing rate, and how the heart period follows each breath."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import stats

from cdvec.analysis.physiology import spectra
from cdvec.analysis.physiology.heart import HF_WINDOW_S, SHORTEST_WINDOW_SHARE, HeartMeasures
from cdvec.analysis.physiology.support import require
from cdvec.model import spans
from cdvec.model.arrays import Floats
from cdvec.model.physiology import PhaseCurve
from cdvec.signals.breaths import Breaths
from cdvec.signals.rhythm import Rhythm

FEWEST_BREATHS, FEWEST_WITH_BEATS = 4, 8
# The median change in length from one breath to the next, as a logarithm, is seldom over 0.3 in
# people, and about 0.45 in noise.
MOST_UNEVEN = 0.33
FASTEST_PER_MIN = 180
# Beats sample the breath, so they need to come more than twice as often.
FEWEST_BEATS_A_BREATH = 2
SHORTEST_FOR_COHERENCE_S = 180
PHASES = 24
SIGNIFICANCE_LEVEL = 0.05
# The heart answers with a delay, so each half of a breath is searched for this much longer.
EXTENSION_S = 0.75
_TOO_FEW_WITH_BEATS = f"Fewer than {FEWEST_WITH_BEATS} breaths have all their beats."


@dataclass(frozen=True, eq=False)
class BreathingMeasures:
    """Each measure raises `UnsupportedError` if the breaths or beats cannot support it."""

    breaths: Breaths
    heart: HeartMeasures | None

    def breathing_rate_per_min(self) -> float:
        durations = self.breaths.durations_s
        require(len(durations) >= FEWEST_BREATHS, f"Fewer than {FEWEST_BREATHS} breaths are whole.")
        rate = float(60 / durations.mean())
        require(
            np.median(np.abs(np.diff(np.log(durations)))) <= MOST_UNEVEN and rate < FASTEST_PER_MIN,
            "The breaths are too uneven to be told from noise. Check them on the trace, and mark "
            "what is not breathing.",
        )
        if self.heart is not None and self.heart.rhythm.plausible.any():
            beats_a_breath = 1000 * np.median(durations) / np.nanmedian(self.heart.periods_ms)
            require(
                abs(beats_a_breath - 1) > 0.1,
                "The breathing trace rises once a heartbeat, so it shows the pulse, not breaths.",
            )
        return rate

    def resphrv_ms(self) -> float:
        """The peak-valley estimate, with the halves of the breath exchanged if that is larger.

        The exchange keeps a trace that is upside down, or late, from giving a value near 0.
        """
        require(
            self.follows_breathing,
            "The heart period does not measurably follow breathing, so its peaks and valleys "
            "would show only other variation.",
        )
        rhythm, (in_s, out_s, end_s) = self._followed_heart().rhythm, self._with_beats
        (in_low, in_high), (out_low, out_high) = (
            _extremes(rhythm, *half) for half in ((in_s, out_s), (out_s, end_s))
        )
        swings = np.array([out_high - in_low, in_high - out_low])
        swings = swings[:, np.isfinite(swings).all(axis=0)]
        require(swings.shape[1] >= FEWEST_WITH_BEATS, _TOO_FEW_WITH_BEATS)
        return float(1000 * np.maximum(swings, 0).mean(axis=1).max())

    def coherence(self) -> float:
        heart, breaths = self._followed_heart(), self.breaths
        is_known = ~np.isnan(breaths.trace)
        gaps = [heart.rhythm.unusable, breaths.grid.in_seconds(spans.runs(~is_known))]
        windows = spectra.windows_on(heart.grid, HF_WINDOW_S, np.concatenate(gaps))
        require(
            windows.covered_s >= SHORTEST_WINDOW_SHARE * SHORTEST_FOR_COHERENCE_S,
            f"This needs {SHORTEST_FOR_COHERENCE_S} s of beats and breaths with few gaps.",
        )
        require(np.ptp(heart.series_ms) > 1e-3, "The heart period never changes.")
        times = breaths.grid.start_s + np.flatnonzero(is_known) / breaths.grid.rate_hz
        trace = np.interp(heart.grid.times(), times, breaths.trace[is_known])
        return windows.coherence(heart.series_ms, trace, 1 / float(np.median(breaths.durations_s)))

    def phase_curve(self) -> PhaseCurve:
        rows = self._by_phase
        mean = rows.mean(axis=0)
        margin = stats.t.ppf(0.975, len(rows) - 1) * stats.sem(rows)
        degrees = np.arange(PHASES + 1) * 360 / PHASES
        closed = (np.r_[each, each[0]] for each in (mean, mean - margin, mean + margin))
        phase, middle, low, high = (tuple(each.tolist()) for each in (degrees, *closed))
        return PhaseCurve(phase, middle, low, high, 360 * self._share_in)

    @cached_property
    def follows_breathing(self) -> bool:
        """Whether the heart period keeps its phase from breath to breath, by Rayleigh's test."""
        waves = np.fft.rfft(self._by_phase)[:, 1]
        # A heart period that never changes leaves only rounding, whose phase must not count.
        phases = waves / np.maximum(np.abs(waves), 0.01)
        return bool(np.exp(-len(phases) * abs(phases.mean()) ** 2) <= SIGNIFICANCE_LEVEL)

    def _followed_heart(self) -> HeartMeasures:
        """The heart, if it beats often and evenly enough to follow these breaths."""
        require(self.heart, "Neither signal gives heartbeats.")
        assert self.heart is not None
        self.heart.require_sinus_rhythm()
        require(
            self.heart.heart_rate_bpm() > FEWEST_BEATS_A_BREATH * self.breathing_rate_per_min(),
            "The heart beats less than twice a breath, too seldom to follow breathing.",
        )
        return self.heart

    @cached_property
    def _with_beats(self) -> Floats:
        """The three times of each breath during which no interval is left out."""
        rhythm, breaths = self._followed_heart().rhythm, self.breaths
        kept = rhythm.beats_s[spans.runs(rhythm.plausible)]
        gaps = spans.complement(kept, rhythm.start_s, rhythm.end_s)
        is_whole = ~spans.overlapping(np.column_stack([breaths.in_s, breaths.end_s]), gaps)
        require(is_whole.sum() >= FEWEST_WITH_BEATS, _TOO_FEW_WITH_BEATS)
        return np.array([breaths.in_s, breaths.out_s, breaths.end_s])[:, is_whole]

    @cached_property
    def _share_in(self) -> float:
        in_s, out_s, end_s = self._with_beats
        return float(np.mean((out_s - in_s) / (end_s - in_s)))

    @cached_property
    def _by_phase(self) -> Floats:
        """For each breath and phase, the interval then in progress, less the breath's mean."""
        heart, knots = self._followed_heart(), [0, self._share_in, 1]
        # Each half of a breath is stretched to its mean share, so that the turns line up.
        weights = np.array([np.interp(np.arange(PHASES) / PHASES, knots, row) for row in np.eye(3)])
        intervals = np.searchsorted(heart.rhythm.beats_s, self._with_beats.T @ weights + 1e-9) - 1
        periods: Floats = heart.periods_ms[intervals]
        return periods - periods.mean(axis=1, keepdims=True)


def _extremes(rhythm: Rhythm, start_s: Floats, end_s: Floats) -> Floats:
    """The shortest and longest interval within each span; NaN if none is, or one is left out."""
    first = np.searchsorted(rhythm.beats_s, start_s)
    stop = np.searchsorted(rhythm.beats_s, end_s + EXTENSION_S) - 1
    periods = np.r_[np.where(rhythm.plausible, rhythm.periods_s, np.nan), np.nan]
    edges = np.column_stack([first, stop]).ravel()
    found = [each.reduceat(periods, edges)[::2] for each in (np.minimum, np.maximum)]
    return np.where([stop > first], found, np.nan)
