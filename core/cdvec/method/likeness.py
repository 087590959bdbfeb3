"""The test's statistics: how alike the driver is at moments when the driven signal is alike.

Likeness is the correlation between the driver's segments over those pairs of moments. It falls
as their distance rises, but a deep sigh, which is far from every segment, sways it much less.

Drift and steady rhythms make two segments alike by their lag alone. Unrelated signals share their
lags at shift 0 only, since other shifts carry pairs across the ring's seam or across a mark. That
would pass for coupling, so both statistics subtract what is usual at each lag.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from cdvec.model.arrays import Floats, Floats32, Ints
from cdvec.model.progress import SILENT, Progress

QUANTILES = np.linspace(0, 1, 257)
VALUES_FOR_QUANTILES = 100_000
# Squared distances come from float32 products, so smaller shares of the power are noise.
ROUNDING = 1e-5


@dataclass(frozen=True, eq=False)
class Neighbours:
    """A sample of the driven signal's segments, each with its partners at a few ranks."""

    rows: Ints
    partners: Ints
    """(rows, ranks)"""


class Ring:
    """A series' segments, joined end to start so that they can be turned in time."""

    def __init__(self, segments: Floats32, places: Ints) -> None:
        """`places` gives each segment's time in steps from 0, with holes for dropped ones."""
        self._segments = segments - segments.mean(axis=0, dtype=np.float64).astype(np.float32)
        self._places = places
        self._span = int(places[-1]) + 1

    def regularity(self, window: int) -> float:
        """How well the series repeats beyond `window` steps: near 0 for noise, 1 for a sine."""
        usual = self._products_by_lag
        distant = usual[max(window, self._span // 10) : self._span // 2]
        if len(distant) == 0 or usual[0] <= 0:
            return 0.0
        return float(np.sqrt(2 * np.mean(distant**2)) / usual[0])

    def likeness(self, neighbours: Neighbours, shifts: Ints, progress: Progress = SILENT) -> Floats:
        """The pairs' correlation under each shift."""
        products = self._products(neighbours, shifts, progress)
        products -= self._usual(self._products_by_lag, neighbours, shifts)
        return products / (self._products_by_lag[0] or 1)

    def distances(
        self, neighbours: Neighbours, shifts: Ints, progress: Progress = SILENT
    ) -> Floats:
        """The root-mean-square distance of the pairs under each shift, of which the first is 0."""
        powers = np.square(self._segments, dtype=np.float64).sum(axis=1)
        twice, (rows, partners) = np.tile(powers, 2), (neighbours.rows, neighbours.partners)
        squares = np.array([twice[s:][rows].mean() + twice[s:][partners].mean() for s in shifts])
        squares -= 2 * self._products(neighbours, shifts, progress)
        powers_by_lag = self._by_lag((self._spectrum(powers) * self._occupied.conj()).real)
        usual = self._usual(2 * (powers_by_lag - self._products_by_lag), neighbours, shifts)
        return np.sqrt(np.maximum(squares - (usual - usual[0]), ROUNDING * powers.mean()))

    def _products(self, neighbours: Neighbours, shifts: Ints, progress: Progress) -> Floats:
        """The pairs' mean inner product under each shift."""
        from scipy.sparse import csr_array

        rows, partners, count = neighbours.rows, neighbours.partners, len(self._segments)
        edges = np.arange(len(rows) + 1) * partners.shape[1]
        ones = np.ones(partners.size, np.float32)
        add_partners = csr_array((ones, partners.ravel(), edges), shape=(len(rows), count))
        twice, totals = np.concatenate([self._segments] * 2), np.empty(len(shifts))
        for index, shift in enumerate(shifts):
            progress.update(index / len(shifts))
            turned = twice[shift : shift + count]
            totals[index] = (turned[rows] * (add_partners @ turned)).sum(dtype=np.float64)
        return totals / partners.size

    def _usual(self, by_lag: Floats, neighbours: Neighbours, shifts: Ints) -> Floats:
        """What the pairs' lags alone would give under each shift."""
        twice, rows, partners = np.tile(self._places, 2), neighbours.rows, neighbours.partners
        lags = (np.abs(twice[s:][partners] - twice[s:][rows, None]) for s in shifts)
        return np.array([by_lag[each].mean() for each in lags])

    @cached_property
    def _products_by_lag(self) -> Floats:
        return self._by_lag(sum(np.abs(self._spectrum(each)) ** 2 for each in self._segments.T))

    @cached_property
    def _occupied(self) -> NDArray[np.complex128]:
        return self._spectrum(np.ones(len(self._places)))

    def _by_lag(self, spectrum: Floats | int) -> Floats:
        """Turn a cross-spectrum into a mean over the pairs of segments at each lag."""
        pairs = np.rint(np.fft.irfft(np.abs(self._occupied) ** 2))
        return (np.fft.irfft(spectrum) / np.maximum(pairs, 1))[: self._span]

    def _spectrum(self, values: Floats | Floats32) -> NDArray[np.complex128]:
        from scipy.fft import next_fast_len

        line = np.zeros(2 * next_fast_len(self._span, real=True))
        line[self._places] = values
        return np.fft.rfft(line)


def ranked(segments: Floats32) -> Floats32:
    """Replace each sample by the share of samples below it, which tames sighs and spikes."""
    some = segments[:: segments.size // VALUES_FOR_QUANTILES + 1]
    levels, level_of = np.unique(np.quantile(some, QUANTILES), return_inverse=True)
    shares = np.bincount(level_of, QUANTILES) / np.bincount(level_of)
    result = np.empty_like(segments)
    # By column, since np.interp would copy a whole night's segments to float64, twice.
    for column, samples in enumerate(segments.T):
        result[:, column] = np.interp(samples, levels, shares)
    return result
