"""The breaths in a breathing trace: when each starts, turns to breathing out, and ends."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal
from weakref import WeakKeyDictionary

import numpy as np
from scipy import ndimage, signal

from cdvec.model import spans
from cdvec.model.arrays import Flags, Floats, Ints
from cdvec.model.recipe import Band
from cdvec.model.recording import Channel
from cdvec.signals.conditioning import filtered
from cdvec.signals.grid import Grid

Sensor = Literal["rising", "falling", "flow"]
"""Whether the trace rises or falls on breathing in, or is a flow, which is summed to a volume."""

RATE_HZ = 20.0
SLOWEST_RATE_HZ, SHORTEST_S = 0.5, 10.0
DRIFT = Band(0.04)
# Smoothing keeps this multiple of the breathing frequency, and always 36 breaths a minute.
HARMONICS, LOWEST_CUTOFF_HZ = 2.5, 0.6
# A breath is at least this share of the usual depth, which is the range over `DEPTH_S`.
LEAST_DEPTH, DEPTH_S, USUAL_OVER_S = 0.2, 10, 61
# Anything longer is a pause in breathing, or a loose sensor.
LONGEST_BREATH_S = 25.0
# A turn this close to a gap may be the gap's own edge.
CLEARANCE_S = 0.3

_CAPNOGRAM = re.compile(r"co[ _]?[2₂]|[ck]apno", re.IGNORECASE)
_FLOW = re.compile(r"flow|fluss|pneumotach|cannula|nasal press|\bm?l/(s|sec|min)$", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Breaths:
    """Whole breaths that are clear of marks and missing data, in seconds."""

    in_s: Floats
    """When breathing in starts."""
    out_s: Floats
    """When breathing out starts."""
    end_s: Floats
    sensor: Sensor
    trace: Floats
    """The smoothed signal in which they were found, with NaN where it is marked or missing."""
    grid: Grid

    @property
    def durations_s(self) -> Floats:
        return self.end_s - self.in_s

    def between(self, start_s: float, end_s: float) -> "Breaths":
        kept = (self.in_s >= start_s) & (self.end_s <= end_s)
        return replace(self, in_s=self.in_s[kept], out_s=self.out_s[kept], end_s=self.end_s[kept])


_averaged: WeakKeyDictionary[Channel, tuple[Floats, Grid]] = WeakKeyDictionary()
_latest: WeakKeyDictionary[Channel, tuple[bytes, Breaths]] = WeakKeyDictionary()


def find_breaths(channel: Channel, marked: Floats) -> Breaths:
    """Find the breaths outside `marked`. A flat or very short trace has none."""
    latest = _latest.get(channel)
    if latest is None or latest[0] != marked.tobytes():
        latest = _latest[channel] = marked.tobytes(), _search(channel, marked)
    return latest[1]


def _search(channel: Channel, marked: Floats) -> Breaths:
    values, grid = _slowed(channel, marked)
    known = ~np.isnan(values)
    is_enough = channel.rate_hz >= SLOWEST_RATE_HZ and known.sum() >= SHORTEST_S * grid.rate_hz
    if not is_enough or np.ptp(values[known]) == 0:
        return Breaths(np.empty(0), np.empty(0), np.empty(0), "rising", values, grid)
    values = np.interp(np.arange(grid.count), np.flatnonzero(known), values[known])
    values -= values[known].mean()
    cutoff_hz = max(HARMONICS * _breathing_hz(values, grid.rate_hz), LOWEST_CUTOFF_HZ)
    words = f"{channel.name} {channel.label} {channel.unit}".strip()
    is_capnogram = bool(_CAPNOGRAM.search(words))
    is_flow = not is_capnogram and bool(_FLOW.search(words))
    if is_flow:
        values = filtered(np.cumsum(values), grid.rate_hz, DRIFT)
    smooth = filtered(values, grid.rate_hz, Band(low_pass_hz=cutoff_hz, order=4))
    sharp = filtered(values, grid.rate_hz, Band(low_pass_hz=3 * cutoff_hz))

    turns = _turns(smooth, known, grid.rate_hz)
    is_falling = is_capnogram or _looks_upside_down(smooth, turns)
    # The turns begin and end at a trough, so a falling trace's breaths begin at the second.
    turns = turns[1:-1] if is_falling else turns
    onsets = grid.start_s + _onsets(sharp, turns) / grid.rate_hz
    rows = np.column_stack([onsets[:-2:2], onsets[1:-1:2], onsets[2::2]])
    gaps = grid.in_seconds(spans.runs(~known))
    is_whole = ~spans.overlapping(rows[:, ::2] + np.array([-CLEARANCE_S, CLEARANCE_S]), gaps)
    in_s, out_s, end_s = rows[is_whole & (rows[:, 2] - rows[:, 0] <= LONGEST_BREATH_S)].T
    sensor: Sensor = "flow" if is_flow else "falling" if is_falling else "rising"
    return Breaths(in_s, out_s, end_s, sensor, np.where(known, smooth, np.nan), grid)


def _slowed(channel: Channel, marked: Floats) -> tuple[Floats, Grid]:
    """The channel at about `RATE_HZ`, with NaN wherever a marked or missing sample would count."""
    if channel not in _averaged:
        width = max(int(channel.rate_hz / RATE_HZ), 1)
        count = channel.sample_count // width
        means = channel.samples[: count * width].reshape(count, width).mean(axis=1)
        _averaged[channel] = means, Grid(channel.start_s, channel.rate_hz / width, count)
    means, grid = _averaged[channel]
    means = np.where(spans.to_flags(grid.touched_by(marked), grid.count), np.nan, means)
    centre_s = grid.start_s + (1 / grid.rate_hz - 1 / channel.rate_hz) / 2
    factor = round(RATE_HZ / grid.rate_hz)
    if factor > 1 and grid.count and channel.rate_hz >= SLOWEST_RATE_HZ:
        means = np.interp(np.arange(grid.count * factor) / factor, np.arange(grid.count), means)
        return means, Grid(centre_s, grid.rate_hz * factor, len(means))
    return means, replace(grid, start_s=centre_s)


def _breathing_hz(values: Floats, rate_hz: float) -> float:
    """The frequency that halves the power, in the typical half minute."""
    width = min(round(30 * rate_hz), len(values))
    pieces = values[: len(values) // width * width].reshape(-1, width)
    hertz, power = signal.periodogram(
        pieces[:: len(pieces) // 200 + 1], rate_hz, "hann", detrend="linear"
    )
    below = np.cumsum(power * (hertz > 0.08), axis=1)
    below = below[below[:, -1] >= 1e-6 * below[:, -1].max()]
    return float(np.median(hertz[np.argmax(below >= below[:, -1:] / 2, axis=1)]))


def _turns(smooth: Floats, known: Flags, rate_hz: float) -> Ints:
    """The indices of troughs and peaks in turn, from a trough to a trough."""
    width, second = round(DEPTH_S * rate_hz), round(rate_hz)
    ranges = ndimage.maximum_filter1d(smooth, width) - ndimage.minimum_filter1d(smooth, width)
    places = np.flatnonzero(known)[::second]
    usual = ndimage.median_filter(ranges[places], USUAL_OVER_S, mode="mirror")
    # Without a floor, the noise in a long pause would count as breaths.
    usual = np.maximum(usual, 0.3 * np.percentile(ranges[places], 75))
    least = LEAST_DEPTH * np.interp(np.arange(len(smooth)), places, usual)
    peaks, _ = signal.find_peaks(smooth, prominence=least, wlen=2 * LONGEST_BREATH_S * rate_hz)
    edges = [0, *peaks.tolist(), len(smooth)]
    turns = np.empty(2 * len(peaks) + 1, dtype=np.int64)
    turns[::2] = [low + smooth[low:high].argmin() for low, high in pairwise(edges)]
    turns[1::2] = peaks
    # A trough at the very start may be part of the way into a breath.
    return turns[2:] if turns[0] == 0 else turns


def _looks_upside_down(smooth: Floats, turns: Ints) -> bool:
    """Whether the trace falls faster than it rises, and rests at the top.

    Breathing in is the quicker half of a breath, and the chest rests after breathing out.
    """
    if len(turns) < 21:
        return False
    rises, falls = np.diff(turns).reshape(-1, 2).T
    is_high = (_progress(smooth, turns) > 0.5) == np.repeat(
        np.arange(len(turns) - 1) % 2 == 0, np.diff(turns)
    )
    high = np.add.reduceat(is_high, turns[:-1:2] - turns[0]) / (rises + falls)
    return bool(np.median(rises / (rises + falls)) > 0.52 and np.median(high) > 0.52)


def _onsets(values: Floats, turns: Ints) -> Floats:
    """Where the trace sets off from each turn towards the next, after any rest or clipping.

    A sine takes as long to cover its first quarter as its middle half, which dates the start.
    """
    if len(turns) < 2:
        return np.empty(0)
    progress, places = _progress(values, turns), np.arange(turns[0], turns[-1])
    quarter, three_quarters = (
        np.maximum.reduceat(np.where(progress < share, places, 0), turns[:-1] - turns[0])
        for share in (0.25, 0.75)
    )
    return np.maximum(2 * quarter - three_quarters + 0.5, turns[:-1])


def _progress(values: Floats, turns: Ints) -> Floats:
    """How far each sample has come from the turn before it to the next, from 0 to 1."""
    lengths = np.diff(turns)
    come = values[turns[0] : turns[-1]] - np.repeat(values[turns[:-1]], lengths)
    whole = np.repeat(np.diff(values[turns]), lengths)
    return np.divide(come, whole, out=np.zeros(len(come)), where=whole != 0)
