"""Heart rate and its variability, from the intervals that were kept."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cdvec.analysis.cautions.physiology import is_erratic
from cdvec.analysis.physiology import spectra
from cdvec.analysis.physiology.support import require
from cdvec.model.arrays import Floats
from cdvec.model.marks import BeatEdits
from cdvec.model.physiology import HF_HZ, LF_HZ
from cdvec.signals.beats import SAME_BEAT_S
from cdvec.signals.grid import Grid
from cdvec.signals.rhythm import Rhythm

FEWEST_INTERVALS, FEWEST_FOR_VARIABILITY = 10, 30
LEAST_KEPT = 0.8
# With fewer kept, the heart rate stands only if all the intervals give the same within this share.
MOST_RATE_DIFFERENCE = 0.03
LF_WINDOW_S, HF_WINDOW_S = 120, 60
# A period of exactly two minutes still has LF power, though its first and last beats lie inside.
SHORTEST_WINDOW_SHARE = 0.95


@dataclass(frozen=True, eq=False)
class HeartMeasures:
    """Each measure raises `UnsupportedError` if the beats cannot support it."""

    rhythm: Rhythm
    edits: BeatEdits

    def heart_rate_bpm(self) -> float:
        self._require_intervals(FEWEST_INTERVALS)
        periods, rhythm = self.rhythm.periods_s, self.rhythm
        kept, every = periods[rhythm.plausible].mean(), periods[rhythm.unbroken].mean()
        if abs(kept / every - 1) > MOST_RATE_DIFFERENCE:
            self._require_most_kept()
        return float(60 / kept)

    def sdnn_ms(self) -> float:
        self.require_sinus_rhythm()
        return float(np.nanstd(self.periods_ms, ddof=1))

    def rmssd_ms(self) -> float:
        self.require_sinus_rhythm()
        changes = np.diff(self.periods_ms)
        require(np.isfinite(changes).sum() >= FEWEST_INTERVALS, "Too few kept intervals adjoin.")
        return float(np.sqrt(np.nanmean(changes**2)))

    def beats_left_out_percent(self) -> float:
        require(self.rhythm.unbroken.any(), "No beats were found.")
        return 100 * (1 - self._kept_share)

    def beats_edited_percent(self) -> float:
        """Beats added or removed, per hundred beats. One that was moved counts once."""
        rhythm = self.rhythm
        require(len(rhythm.beats_s), "No beats were found.")
        added, removed = (
            np.array([time for time in times if rhythm.start_s <= time < rhythm.end_s])
            for times in (self.edits.added, self.edits.removed)
        )
        moved = sum(bool(np.any(np.abs(added - time) < 3 * SAME_BEAT_S)) for time in removed)
        return 100 * (len(added) + len(removed) - moved) / len(rhythm.beats_s)

    def lf_ms2(self) -> float:
        return self._power(LF_HZ, LF_WINDOW_S)

    def hf_ms2(self) -> float:
        return self._power(HF_HZ, HF_WINDOW_S)

    def require_sinus_rhythm(self) -> None:
        self._require_intervals(FEWEST_FOR_VARIABILITY)
        self._require_most_kept()
        require(
            not self._is_erratic,
            "The rhythm is irregular, as in atrial fibrillation, and this needs sinus rhythm.",
        )

    @cached_property
    def periods_ms(self) -> Floats:
        """NaN for an interval that is left out."""
        return np.where(self.rhythm.plausible, 1000 * self.rhythm.periods_s, np.nan)

    @cached_property
    def grid(self) -> Grid:
        """Even times from the end of the first kept interval to the end of the last."""
        first, last = self.rhythm.beats_s[1:][self.rhythm.plausible][[0, -1]].tolist()
        return Grid(first, spectra.RATE_HZ, int((last - first) * spectra.RATE_HZ) + 1)

    @cached_property
    def series_ms(self) -> Floats:
        """The heart period on `grid`."""
        return 1000 * self.rhythm.periods_at(self.grid.times())

    def _power(self, band_hz: tuple[float, float], window_s: float) -> float:
        self.require_sinus_rhythm()
        too_short = f"This needs {window_s} s of beats with few gaps."
        require(self.grid.duration_s >= SHORTEST_WINDOW_SHARE * window_s, too_short)
        gaps = self.rhythm.unusable
        # A straight line across a gap keeps the waves that are much longer than the gap.
        gaps = gaps[gaps[:, 1] - gaps[:, 0] > 0.5 / band_hz[1]]
        windows = spectra.windows_on(self.grid, window_s, gaps)
        require(len(windows.starts), too_short)
        return windows.power(self.series_ms, band_hz)

    def _require_intervals(self, fewest: int) -> None:
        require(self.rhythm.plausible.sum() >= fewest, f"Fewer than {fewest} intervals are usable.")

    def _require_most_kept(self) -> None:
        require(
            self._kept_share >= LEAST_KEPT,
            f"{100 * (1 - self._kept_share):.0f} % of the intervals are left out as ectopic, "
            "missed or extra beats, so the rest may not be typical.",
        )

    @property
    def _kept_share(self) -> float:
        return float(self.rhythm.plausible.sum() / self.rhythm.unbroken.sum())

    @cached_property
    def _is_erratic(self) -> bool:
        return is_erratic(self.rhythm)
