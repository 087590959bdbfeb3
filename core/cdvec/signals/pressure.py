"""The systolic pressure of each beat, from a pressure wave or from a table of beats."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage
from scipy.interpolate import CubicSpline

from cdvec.model import spans
from cdvec.model.arrays import Floats, Ints
from cdvec.model.errors import CdvecError
from cdvec.model.recording import Channel
from cdvec.model.roles import label_of
from cdvec.signals.grid import Grid
from cdvec.signals.rhythm import Rhythm

FEWEST_BEATS = 4
SAMPLED_BEATS = 500
# A channel that moves less than this share of its level within a beat is no wave. It is a
# monitor's own systolic reading, held until the next.
LEAST_PULSE_SHARE = 0.08
# A beat is left out, as in a flush or a calibration, if its value is this far from the running
# median, or its pulse is below this share of the usual one.
FARTHEST_SHARE, FAINTEST_SHARE, SURROUNDING_BEATS = 0.35, 0.4, 61


@dataclass(frozen=True, eq=False)
class Systoles:
    """One value for each beat, in the channel's unit. It is NaN for a beat that is left out."""

    label: str
    times_s: Floats
    values: Floats

    @property
    def unusable(self) -> Floats:
        """The time spans across the beats that are left out."""
        around = spans.runs(np.isnan(self.values)) - np.array([[1, 0]])
        return self.times_s.take(around, mode="clip")

    def at(self, times: Floats) -> Floats:
        """A spline through each run of beats, with straight lines between the runs."""
        kept = ~np.isnan(self.values)
        if kept.sum() < FEWEST_BEATS or np.ptp(self.values[kept]) == 0:
            raise CdvecError(
                f"“{self.label}” gives no systolic values that change from beat to beat. "
                "Check that it is blood pressure and that its peaks are not cut off."
            )
        series = np.interp(times, self.times_s[kept], self.values[kept])
        for first, stop in spans.runs(kept):
            low, high = np.searchsorted(times, self.times_s[[first, stop - 1]])
            if high > low:
                run = self.times_s[first:stop], self.values[first:stop]
                series[low:high] = CubicSpline(*run, bc_type="natural")(times[low:high])
        return series


def find_systoles(pressure: Channel, rhythm: Rhythm, marked: Floats) -> Systoles:
    """The highest pressure in each of the rhythm's kept intervals, or the table's own values."""
    if pressure.per_beat is None:
        found = _from_wave(pressure, rhythm, marked)
    else:
        times = pressure.start_s + pressure.per_beat.times_s
        left_out = spans.overlapping(np.column_stack([times, times + 1e-6]), marked)
        found = Systoles(
            label_of(pressure), times, np.where(left_out, np.nan, pressure.per_beat.values)
        )
    level = _running_median(found.values)
    found.values[np.abs(found.values - level) > FARTHEST_SHARE * np.abs(level)] = np.nan
    return found


def _from_wave(pressure: Channel, rhythm: Rhythm, marked: Floats) -> Systoles:
    grid, samples = Grid.of(pressure), pressure.samples
    edges = np.round((rhythm.beats_s - grid.start_s) * grid.rate_hz).astype(np.int64)
    windows = np.column_stack([edges[:-1], edges[1:]])

    def usable(windows: Ints) -> Ints:
        hidden = grid.touched_by(marked)
        is_inside = (windows[:, 0] >= 0) & (windows[:, 1] <= grid.count)
        is_clear = is_inside & (windows[:, 1] > windows[:, 0]) & ~spans.overlapping(windows, hidden)
        return np.flatnonzero(rhythm.plausible & is_clear)

    some = usable(windows)
    pieces = [samples[low:high] for low, high in windows[some[:: len(some) // SAMPLED_BEATS + 1]]]
    pieces = [piece for piece in pieces if not np.isnan(piece).all()]
    if not pieces:
        return Systoles(label_of(pressure), np.empty(0), np.empty(0))
    is_wave = np.median([_pulse_share(piece) for piece in pieces]) > LEAST_PULSE_SHARE
    if is_wave:
        windows += _diastole_lag(pieces)
    places = windows.sum(axis=1) // 2
    values, pulses = np.full((2, len(windows)), np.nan)
    for beat in usable(windows).tolist():
        piece = samples[windows[beat, 0] : windows[beat, 1]]
        if is_wave:
            places[beat] = windows[beat, 0] + _highest(piece)
        values[beat] = samples[places[beat]]
        pulses[beat] = values[beat] - np.fmin.reduce(piece)
    if is_wave:
        values[pulses < FAINTEST_SHARE * _running_median(pulses)] = np.nan
    return Systoles(label_of(pressure), grid.start_s + places / grid.rate_hz, values)


def _running_median(values: Floats) -> Floats:
    known, medians = ~np.isnan(values), values.copy()
    medians[known] = ndimage.median_filter(values[known], SURROUNDING_BEATS, mode="mirror")
    return medians


def _pulse_share(piece: Floats) -> float:
    return float(np.nanmax(piece) - np.nanmin(piece)) / (abs(float(np.nanmean(piece))) or 1.0)


def _diastole_lag(pieces: list[Floats]) -> int:
    """Samples from a beat to the nearest lowest pressure, where a window cuts no peak in two."""
    turns = np.array([np.nanargmin(piece) / len(piece) for piece in pieces])
    turn = np.angle(np.exp(2j * np.pi * turns).mean()) / (2 * np.pi)
    return round(float(turn * np.median([len(piece) for piece in pieces])))


def _highest(piece: Floats) -> int:
    """Where the peak is. If much of the beat is missing, this points at a missing sample."""
    place = int(piece.argmax())
    is_nearly_whole = np.isnan(piece[place]) and np.isnan(piece).mean() < 0.1
    return int(np.nanargmax(piece)) if is_nearly_whole else place
