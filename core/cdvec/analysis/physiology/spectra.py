"""Welch's spectra of series with gaps: windows that are mostly data, averaged."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import signal

from cdvec.model import spans
from cdvec.model.arrays import Floats, Ints
from cdvec.signals.grid import Grid

RATE_HZ = 4.0
STEPS_PER_WINDOW = 4
LEAST_PRESENT = 0.75
# Zero padding to this many samples puts a frequency every 0.005 Hz, so on each band's edge.
PADDED = 800


@dataclass(frozen=True, eq=False)
class Windows:
    """Overlapping Hann windows on a series at `RATE_HZ`."""

    starts: Ints
    taper: Floats
    present: Floats
    """The share of each window's weight that falls on data."""

    @property
    def covered_s(self) -> float:
        return spans.total(self.starts[:, None] + np.array([[0, len(self.taper)]])) / RATE_HZ

    def power(self, values: Floats, band_hz: tuple[float, float]) -> float:
        """The variance within a band, scaled up for what the gaps hide."""
        squares = (np.abs(self._transforms(values)) ** 2).sum(axis=0)
        density = 2 * squares / (RATE_HZ * np.sum(self.taper**2) * self.present.sum())
        low, high = map(_bin, band_hz)
        return float(np.trapezoid(density[low : high + 1], dx=RATE_HZ / PADDED))

    def coherence(self, first: Floats, second: Floats, hertz: float) -> float:
        """The magnitude-squared coherence at one frequency."""
        a, b = (self._transforms(values)[:, _bin(hertz)] for values in (first, second))
        return float(abs(np.vdot(a, b)) ** 2 / (np.vdot(a, a).real * np.vdot(b, b).real))

    def _transforms(self, values: Floats) -> NDArray[np.complex128]:
        pieces = signal.detrend(sliding_window_view(values, len(self.taper))[self.starts])
        return np.fft.rfft(pieces * self.taper[None], PADDED)


def windows_on(grid: Grid, window_s: float, gaps: Floats) -> Windows:
    """Windows spread evenly over the grid, without those that the gaps take too much of."""
    width = min(round(window_s * RATE_HZ), grid.count)
    count = int(np.ceil(STEPS_PER_WINDOW * (grid.count - width) / width)) + 1
    starts = np.linspace(0, grid.count - width, count).astype(np.int64)
    taper = signal.get_window("hann", width)
    is_data = ~spans.to_flags(grid.touched_by(gaps), grid.count)
    present = sliding_window_view(is_data, width)[starts] @ taper**2 / np.sum(taper**2)
    kept = present >= LEAST_PRESENT
    return Windows(starts[kept], taper, present[kept])


def _bin(hertz: float) -> int:
    return round(hertz * PADDED / RATE_HZ)
