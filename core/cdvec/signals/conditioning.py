"""Bridging, resampling and filtering one signal."""

import math

import numpy as np

from cdvec.model import spans
from cdvec.model.arrays import Floats
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recipe import Band
from cdvec.model.recording import Channel
from cdvec.signals.grid import Grid

SAMPLES_AT_ONCE = 2**19
# The anti-alias filter reaches this many new samples to each side, as in scipy's resample_poly.
FILTER_REACH = 10
# An edge has no effect on a cubic spline this many samples away, to float64's precision.
SPLINE_REACH = 32


def bridged(
    channel: Channel, marked: Floats, start_s: float = -math.inf, end_s: float = math.inf
) -> tuple[Floats, Grid]:
    """A stretch of the channel with straight lines across marked and missing samples.

    This comes before any filter, so that an artefact cannot ring into clean data.
    """
    whole = Grid.of(channel)
    inside = whole.touched_by(spans.as_spans([start_s, end_s]))
    first, stop = inside[0].tolist() if len(inside) else (0, 0)
    grid = Grid(whole.start_s + first / whole.rate_hz, whole.rate_hz, stop - first)
    values = channel.samples[first:stop]
    bad = np.isnan(values) | spans.to_flags(grid.touched_by(marked), grid.count)
    if bad.all():
        raise CdvecError(
            f"Nothing of “{channel.name}” is left: all of it is marked or missing. "
            "Remove some marks, or choose another channel."
        )
    gaps = spans.runs(bad)
    if len(gaps):
        # The good samples on each side of each gap.
        banks = np.unique(gaps - np.array([1, 0]))
        banks = banks[(banks >= 0) & (banks < grid.count)]
        values = values.copy()
        values[bad] = np.interp(np.flatnonzero(bad), banks, values[banks])
    if values.min() == values.max():
        raise CdvecError(
            f"The channel “{channel.name}” is flat: every usable sample is {values[0]:g}. "
            "Check that the sensor was connected, or choose another channel."
        )
    return values, grid


def resampled(values: Floats, source: Grid, target: Grid, progress: Progress = SILENT) -> Floats:
    """The values at the target's times: an anti-alias filter if needed, then a cubic spline."""
    stride = source.rate_hz / target.rate_hz
    lead = (target.start_s - source.start_s) * source.rate_hz
    drift = abs(stride - 1) * target.count + abs(lead - round(lead))
    if drift < 1e-3 and round(lead) + target.count <= len(values):
        return values[round(lead) :][: target.count]

    from scipy import ndimage, signal

    reach = math.ceil(FILTER_REACH * stride) if stride > 1.001 else 0
    taps = signal.firwin(2 * reach + 1, 1 / stride, window=("kaiser", 5.0)) if reach else None
    margin = reach + SPLINE_REACH
    result = np.empty(target.count)
    block = max(int(SAMPLES_AT_ONCE / max(stride, 1)), 1)
    for first in range(0, target.count, block):
        progress.update(first / target.count)
        positions = lead + stride * np.arange(first, min(first + block, target.count))
        low = math.floor(positions[0]) - margin
        piece = _mirrored(values, low, math.floor(positions[-1]) + margin + 2)
        if taps is not None:
            piece = signal.oaconvolve(piece, taps, mode="same")
        result[first : first + block] = ndimage.map_coordinates(
            piece, [positions - low], order=3, mode="mirror"
        )
    return result


def _mirrored(values: Floats, first: int, stop: int) -> Floats:
    """The values from `first` to `stop`, reflected where those lie beyond the ends."""
    before, after = max(-first, 0), max(stop - len(values), 0)
    # Each end is reflected from as many values as it needs, even if the stretch holds fewer.
    low = max(min(first, len(values) - 1 - after), 0)
    padded = np.pad(values[low : max(stop, before + 1)], (before, after), mode="reflect")
    return padded[first - low + before :][: stop - first]


def filtered(values: Floats, rate_hz: float, band: Band) -> Floats:
    """Apply the band's Butterworth filters forwards and backwards."""
    for kind, cutoff in (("highpass", band.high_pass_hz), ("lowpass", band.low_pass_hz)):
        if cutoff is None or (kind == "lowpass" and cutoff >= rate_hz / 2):
            continue
        if cutoff >= rate_hz / 2:
            raise CdvecError(
                f"At {rate_hz:g} Hz nothing is left above the preset's {cutoff:g} Hz high-pass "
                "filter. Lower the downsampling factor."
            )
        from scipy import signal

        sections = signal.butter(band.order, cutoff, kind, fs=rate_hz, output="sos")
        # A long mirrored lead-in keeps the filter from ringing at the recording's ends.
        lead_in = min(len(values) - 1, math.ceil(3 * rate_hz / cutoff))
        values = signal.sosfiltfilt(sections, values, padtype="even", padlen=lead_in)
    return values
