"""A timeline for samples that each carry a time stamp."""

from dataclasses import dataclass, replace

import numpy as np

from cdvec.io.formats.tables import sampling
from cdvec.io.formats.timeline import Timeline
from cdvec.model import wording
from cdvec.model.arrays import Floats, Ints
from cdvec.model.errors import CdvecError, UnclearTableError

_BREAK_S = 0.5
_BREAK_STEPS = 20
"""Among uneven stamps, a jump of this many seconds and steps is a gap, not jitter."""
_HARMLESS_STRAY_S = 0.05
_MOST_MENDED = 0.02
"""If a larger share of the stamps is wild, none can be trusted."""


@dataclass(frozen=True)
class ClockFit:
    timeline: Timeline
    start_s: float
    """The time of the first sample, on the stamps' own clock."""
    warnings: tuple[str, ...]


def mended(stamps_s: Floats) -> tuple[Floats, tuple[str, ...]]:
    """The stamps with lone wild or missing ones put between their neighbours, and a warning."""
    from scipy import ndimage

    # Rising times are their own running median, however long the gaps between them.
    around = ndimage.median_filter(np.nan_to_num(stamps_s), 9, mode="mirror")
    step = sampling.typical_step(around)
    is_bad = ~(np.abs(stamps_s - around) <= max(_BREAK_S, _BREAK_STEPS * step))
    good, count = np.flatnonzero(~is_bad), int(is_bad.sum())
    if not 0 < count <= _MOST_MENDED * len(stamps_s):
        return stamps_s, ()
    steady = step * np.arange(len(stamps_s))
    between = steady + np.interp(np.arange(len(stamps_s)), good, (stamps_s - steady)[good])
    warning = (
        f"{wording.counted(count, 'time stamp was', 'time stamps were')} out of line, and ignored."
    )
    return np.where(is_bad, between, stamps_s), (warning,)


def fit(stamps_s: Floats) -> ClockFit:
    """A steady rate and the gaps. Stamps that stray from it are reported, not followed."""
    stamps_s, warnings = mended(stamps_s)
    step = sampling.typical_step(stamps_s) if np.isfinite(stamps_s).all() else 0.0
    if not step > 0:
        raise CdvecError("The time stamps are incomplete or do not advance. Export the file again.")
    times, steps = stamps_s - stamps_s[0], np.diff(stamps_s)
    longest = max(_BREAK_S, _BREAK_STEPS * step)
    if (backwards := np.flatnonzero(steps < -longest)).size:
        raise CdvecError(
            f"Time runs backwards after {wording.clock(times[backwards[0]])}. "
            "Export each part of the recording as a file of its own."
        )
    try:
        found = sampling.fit(stamps_s, np.arange(len(times)))
        rate_hz = found.rate_hz
        gaps = np.flatnonzero(np.diff(found.slots) > 1) if found.slots is not None else steps[:0]
    except UnclearTableError:
        # A device whose rate wanders still gives a usable trace, and a user cannot mend it.
        gaps = np.flatnonzero(steps > longest)
        rate_hz = float((len(steps) - len(gaps)) / np.delete(steps, gaps).sum())
    placed = _place(times, np.r_[0, gaps + 1].astype(np.int64), rate_hz, float(stamps_s[0]))
    return replace(placed, warnings=warnings + placed.warnings)


def _place(times: Floats, firsts: Ints, rate_hz: float, origin_s: float) -> ClockFit:
    """Put each stretch where its stamps are on average."""
    counts = np.diff(firsts, append=len(times))
    lateness = times - np.arange(len(times)) / rate_hz
    delays = np.maximum.accumulate(np.add.reduceat(lateness, firsts) / counts)
    timeline = Timeline.of(firsts / rate_hz + delays - delays[0], counts, rate_hz)
    stray_s = float(np.quantile(np.abs(lateness - np.repeat(delays, counts)), 0.99))
    warnings = timeline.warnings
    if stray_s > max(_HARMLESS_STRAY_S, 1 / rate_hz):
        warnings += (
            f"The time stamps stray by {wording.duration(stray_s)} from a steady "
            f"{rate_hz:.5g} Hz, so the timing of the samples is uncertain by that much.",
        )
    return ClockFit(timeline, origin_s + float(delays[0]), warnings)
