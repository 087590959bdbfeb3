"""The rate and the gaps that a column of times implies.

Time stamps are rounded, jittered, or shared by a whole packet of rows, so a single step says
little. A gap is a rise in the stamps that the rows after it never make up; the rate is the slope
of one line through all the stamps.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from cdvec.model import wording
from cdvec.model.arrays import Floats, Ints
from cdvec.model.errors import UnclearTableError
from cdvec.model.progress import SILENT, Progress

SAME_RATE = 0.002
"""Two clocks differ by less than this share."""
_FEW = 16
_SMALLEST_PACKET = 4
_ROUNDING_RMS = 0.31
"""Rounding to a resolution of 1 leaves an error of 1/√12."""
_LONG_GAP = 20
"""After a gap of more samples than this, the clock may resume between two ticks."""


class UnevenTimeError(UnclearTableError):
    """No one rate describes the times."""


@dataclass(frozen=True, eq=False)
class Sampling:
    rate_hz: float
    slots: Ints | None = None
    """Each row's sample number, where rows are absent or repeated."""
    warnings: tuple[str, ...] = ()

    def compared_with(self, stated_hz: float | None) -> "Sampling":
        """This sampling, with a warning if the file's header states another rate."""
        if stated_hz is None or math.isclose(self.rate_hz, stated_hz, rel_tol=SAME_RATE):
            return self
        warning = (
            f"The header gives a rate of {stated_hz:g} Hz, but the time column gives "
            f"{self.rate_hz:g} Hz, which was used."
        )
        return replace(self, warnings=(*self.warnings, warning))


@dataclass(frozen=True, eq=False)
class _Fit:
    period: float
    lost: Floats
    """The samples absent between each stamp and the next; −1 for a repeated row."""
    residuals: Floats
    spread: float
    """The sum of squares of the sample numbers, which sets how well the period is known."""

    @property
    def is_bursts(self) -> bool:
        """Whether the “gaps” are the waits of a computer that stamps rows as they arrive."""
        return bool(np.count_nonzero(self.lost) >= _FEW and self.lost.sum() > len(self.lost))

    @property
    def rms(self) -> float:
        return float(np.sqrt(np.mean(self.residuals**2)))


def typical_step(times: Floats) -> float:
    """The step from row to row, roughly; 0 if the times never change."""
    rows, stamps = _stamps(times)
    return _median_slope(rows, stamps, max(len(rows) // 64, 1)) if len(rows) > 1 else 0.0


def fit(seconds: Floats, lines: Ints, progress: Progress = SILENT) -> Sampling:
    """The sampling of rows with these times, of which some may be NaN."""
    rows, stamps = _stamps(seconds)
    if len(rows) < 2:
        raise UnevenTimeError(
            "The time column does not advance. Choose another one, or enter the rate "
            "(--rate HZ on the command line)."
        )
    grain = 4 * float(np.spacing(np.abs(stamps).max()))
    resolution = max(_resolution(stamps[:200], grain), _resolution(stamps[-200:], grain))
    own = _packet_starts(rows, stamps, max(resolution, grain))
    rows, stamps = rows[own], stamps[own] - stamps[0]
    _refuse_backwards(stamps, lines[rows.astype(np.int64)])
    if len(rows) > 3 and np.median(np.diff(rows)) > 1:
        # The recording may begin partway through the first shared stamp.
        rows, stamps = rows[1:], stamps[1:]
    progress.update(0.1)
    best = _best_fit(rows, stamps, max(resolution, grain), progress.part(0.1, 0.9))
    progress.update(0.9)
    warnings = _unevenness(best, stamps, resolution)

    slots = None
    if best.lost.any():
        jumps = np.zeros(len(seconds))
        jumps[rows[1:].astype(np.int64)] = np.minimum(best.lost, 2.0**62 / len(seconds))
        slots = np.arange(len(seconds)) + np.cumsum(jumps.astype(np.int64))
    return Sampling(_round_rate(best, grain), slots, warnings)


def _stamps(times: Floats) -> tuple[Floats, Floats]:
    """The rows at which the time changes, and the times there."""
    rows = np.flatnonzero(np.isfinite(times))
    rows = rows[np.diff(times[rows], prepend=np.nan) != 0]
    return rows.astype(np.float64), times[rows]


def _packet_starts(rows: Floats, stamps: Floats, resolution: float) -> Ints | slice:
    """The stamps that are worth fitting: all of them, or only the first of each radio packet.

    Some loggers stamp a packet as it arrives and count on from there for its other rows. Between
    packets the times then jump both forwards and back, although no sample was lost.
    """
    steps = np.diff(stamps)
    usual = float(np.median(steps))
    jumps = np.flatnonzero(np.abs(steps - usual) > max(1.5 * resolution, 0.05 * abs(usual)))
    early = np.count_nonzero(steps[jumps] < usual)
    if np.median(np.diff(rows)) > 1 or early < max(2, len(jumps) / 20) or len(jumps) < 4:
        return slice(None)
    sizes = np.diff(jumps)
    if sizes.min() < _SMALLEST_PACKET:
        return slice(None)
    size = int(np.gcd.reduce(sizes))
    if size < _SMALLEST_PACKET:
        return jumps + 1 if sizes.max() < len(stamps) / 8 else slice(None)
    return np.arange((jumps[0] + 1) % size, len(stamps), size)


def _median_slope(rows: Floats, stamps: Floats, reach: int) -> float:
    return float(np.median(np.diff(stamps[::reach]) / np.diff(rows[::reach])))


def _refuse_backwards(stamps: Floats, lines: Ints) -> None:
    steps = np.diff(stamps)
    back = np.flatnonzero(steps < 0)
    if len(back) == 0:
        return
    if len(back) > 0.9 * len(steps):
        raise UnclearTableError(
            "Time runs backwards through the whole table. Sort its rows with the earliest first."
        )
    # Many small steps back are jitter. A large one is a clock that was reset.
    usual = float(np.median(np.abs(steps)))
    allowed = 10 * usual if len(back) > max(_FEW, len(steps) / 200) else 0.75 * usual
    jumps = back[steps[back] < -allowed]
    if len(jumps):
        at = jumps[0]
        raise UnclearTableError(
            f"Time runs backwards at line {lines[at + 1]}, about {wording.duration(stamps[at])} "
            f"into the recording, by {wording.duration(-steps[at])}. The file may hold several "
            "recordings, or the clock was set back. Save each part as a file of its own."
        )


def _resolution(stamps: Floats, grain: float) -> float:
    """The last decimal or binary place that the stamps use, or 0 if they use them all."""
    largest = np.abs(stamps).max()
    single = float(np.spacing(largest)) * 2**29
    for place in sorted([single, *(10.0**-digits for digits in range(10))], reverse=True):
        slack = max(grain, 1e-6) if place == single else grain
        is_used = np.abs(stamps - np.rint(stamps / place) * place).max() <= slack
        if is_used and 8 * slack < place <= 1:
            return place
    return 0.0


def _best_fit(rows: Floats, stamps: Floats, resolution: float, progress: Progress) -> _Fit:
    exact = _on_grid(rows, stamps)
    if exact is not None and np.count_nonzero(exact.lost) < _FEW:
        return exact
    # A long reach is not fooled by late stamps, and a short one tells close gaps apart.
    widest = min(max(len(rows) // 16, 2), 4096)
    best = _through_noise(rows, stamps, widest, progress.step(1, 4))
    if best.rms <= _ROUNDING_RMS * resolution:
        return best
    if exact is not None and not exact.is_bursts:
        return exact
    for step, reach in enumerate((64, 6), 2):
        if reach < widest and best.rms > best.period / 2:
            other = _through_noise(rows, stamps, reach, progress.step(step, 4))
            if other.rms < best.rms / 2 and not other.is_bursts:
                best = other
    return best


def _on_grid(rows: Floats, stamps: Floats) -> _Fit | None:
    """The fit for stamps that are precise enough for each step to be counted in samples."""
    counts, steps = np.diff(rows), np.diff(stamps)
    period = float(np.median(steps / counts))
    if np.median(counts) > 1 or period <= 0:
        return None
    regular = np.rint(steps / period) == counts
    if not regular.any():
        return None
    period = steps[regular].sum() / counts[regular].sum()
    ticks = np.rint(steps / period)
    lost = ticks - counts
    off_grid = (np.abs(steps / period - ticks) > 0.35) & (ticks <= _LONG_GAP)
    if (off_grid & (lost <= 0)).any() or off_grid.sum() > 2 or (ticks < 1).any():
        return None
    # A repeat near a skip means that one stamp was late. No row was lost or doubled.
    odd = np.flatnonzero(lost)
    if ((lost[odd[1:]] * lost[odd[:-1]] < 0) & (np.diff(odd) < 200)).any():
        return None
    if np.count_nonzero(lost < 0) > max(2, len(lost) / 100):
        return None
    return _line(rows, stamps, lost, np.flatnonzero(lost > _LONG_GAP))


def _through_noise(rows: Floats, stamps: Floats, reach: int, progress: Progress) -> _Fit:
    """Fit jittered stamps. A gap counts if `reach` stamps after it are all later than due."""
    period = _median_slope(rows, stamps, min(reach, len(rows) - 1))
    counts, steps = np.diff(rows), np.diff(stamps)
    shared = float(np.median(counts))
    # Where a fixed number of digits loses a decimal, the stamps shift by half the new step.
    earlier, later = _around(np.minimum, np.abs(steps), 5)
    coarsening = np.r_[later[1:], 0] - np.r_[np.inf, earlier[:-1]]
    breaks = None
    for attempt in range(4):
        progress.update(attempt / 4)
        offsets = stamps - rows * period
        before = _running(np.maximum, offsets, reach)
        lowest_before, after = _around(np.minimum, offsets, reach)
        noise = float(np.median(before - lowest_before))
        margin = period * (0.5 if shared == 1 else max(1.25, shared / 4))
        is_lasting = after[1:] - before[:-1] > np.maximum(margin, 0.6 * coarsening)
        rises = np.flatnonzero(is_lasting & (np.diff(offsets) > noise + margin / 2))
        if breaks is not None and np.array_equal(breaks, rises):
            break
        breaks = rises
        result = _line(rows, stamps, np.zeros(len(steps)), breaks)
        period = result.period
    if shared > 1 and np.mean(counts == shared) > 0.9:
        # Packets are lost whole, and that settles the length of a gap better than its stamps do.
        whole = np.rint(result.lost / shared) * shared
        if np.abs(whole - result.lost).max() <= 1 + 3 * result.rms / period:
            return _line(rows, stamps, whole, np.empty(0, np.int64))
    return _line(rows, stamps, result.lost, np.flatnonzero(result.lost > _LONG_GAP))


def _around(extreme: np.ufunc, values: Floats, reach: int) -> tuple[Floats, Floats]:
    """The extremes of the `reach` values that end, and that begin, with each one."""
    return _running(extreme, values, reach), _running(extreme, values[::-1], reach)[::-1]


def _running(extreme: np.ufunc, values: Floats, reach: int) -> Floats:
    """The extreme of each value and those before it, `reach` in all."""
    values, covered = values.copy(), 1
    while covered < reach:
        shift = min(covered, reach - covered)
        values[shift:] = extreme(values[shift:], values[:-shift])
        covered += shift
    return values


def _line(rows: Floats, stamps: Floats, lost: Floats, breaks: Ints) -> _Fit:
    """Fit one rate to all stretches between `breaks`. Their offsets give the gaps' lengths."""
    lost = lost.copy()
    lost[breaks] = 0
    samples = rows + np.r_[0, np.cumsum(lost)]
    firsts = np.r_[0, breaks + 1]
    sizes = np.diff(np.r_[firsts, len(rows)])
    mean_samples = np.add.reduceat(samples, firsts) / sizes
    mean_stamps = np.add.reduceat(stamps, firsts) / sizes
    across = samples - np.repeat(mean_samples, sizes)
    along = stamps - np.repeat(mean_stamps, sizes)
    spread = float(np.sum(across * across))
    period = float(np.sum(across * along)) / spread if spread else 0.0
    if not 0 < period < math.inf:
        raise _uneven("")
    lost[breaks] = np.maximum(np.rint(np.diff(mean_stamps / period - mean_samples)), 0)
    return _Fit(period, lost, along - across * period, spread)


def _unevenness(best: _Fit, stamps: Floats, resolution: float) -> tuple[str, ...]:
    """Warn of stamps that scatter around a steady rate, and refuse ones that drift from it."""
    parts = np.array_split(best.residuals, min(max(len(stamps) // 4, 2), 32))
    drift = float(np.ptp([np.median(part) for part in parts]))
    recorded = (len(stamps) - 1) * float(np.median(np.diff(stamps)))
    noise = float(np.median([np.ptp(part) for part in parts]))
    harmless = (min(2 * best.period, 0.5), min(0.1, recorded / 50), 1e-4 * recorded)
    if drift > max(*harmless, resolution, noise):
        raise _uneven(f": they drift {wording.duration(drift)} from a steady rate")
    stray = float(np.abs(best.residuals).max())
    if stray <= max(best.period / 2, resolution):
        return ()
    return (
        f"The times stray up to {wording.duration(stray)} from a steady rate. "
        "The rows are taken as evenly spaced.",
    )


def _uneven(detail: str) -> UnevenTimeError:
    return UnevenTimeError(
        f"The times are not evenly spaced{detail}. If the signals were sampled evenly all the "
        "same, enter their rate (--rate HZ on the command line); if not, resample them first."
    )


def _round_rate(best: _Fit, grain: float) -> float:
    """The roundest rate, or period, that the stamps cannot tell from the fitted one."""
    length = math.sqrt(12 * best.spread / len(best.residuals))
    error = max(4 * best.rms / math.sqrt(best.spread), (2 * best.rms + grain) / length)
    error = min(max(error, 1e-12 * best.period), 0.005 * best.period)
    for digits in range(1, 10):
        rates = [float(f"{1 / best.period:.{digits - 1}e}")]
        if digits > 2:
            rates.append(1 / float(f"{best.period:.{digits - 3}e}"))
        for rate in rates:
            if abs(1 / rate - best.period) <= error:
                return rate
    return 1 / best.period
