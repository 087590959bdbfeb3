"""The part of one series that others account for, which a surrogate keeps in place."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cdvec.method.sampling import spread_rows
from cdvec.model.arrays import Floats, Floats32, Ints

MOST_SAMPLES = 10_000
LAGS_PER_SEGMENT = 8
# Neighbouring lags of a smooth signal are nearly the same, so the equations need steadying.
RIDGE = 1e-6


class Predictor(NamedTuple):
    """A series to fit from, with the first sample of each of its segments."""

    series: Floats
    starts: Ints
    ahead: int
    """How many samples after a moment may account for it."""
    with_square: bool = True
    """Whether the size of its swings may account for the target, whatever their sign."""


def fitted(target: Floats32, sources: Sequence[Predictor]) -> Floats32:
    """Fit a series' segments by least squares on the sources, from two segments' length before.

    Over the last segment's length, two saturating functions of each source join the fit, since
    a reflex levels off and may answer the two halves of a breath differently.
    """
    count, length = target.shape
    rows = spread_rows(count, MOST_SAMPLES)
    offsets = np.random.default_rng(0).integers(length, size=len(rows))
    terms = [term for source in sources for term in _terms(source, length)]
    columns = [
        values.take((starts[rows] + offsets)[:, None] - lags, mode="clip")
        for values, starts, lags in terms
    ]
    design = np.column_stack([*columns, np.ones(len(rows))])
    normal = design.T @ design
    normal += RIDGE * len(rows) * np.eye(len(normal))
    weights = iter(np.linalg.solve(normal, design.T @ target[rows, offsets]))
    fit = np.zeros_like(target)
    for values, starts, lags in terms:
        kernel = np.zeros(lags[-1] - lags[0] + 1)
        kernel[lags - lags[0]] = [next(weights) for _ in lags]
        filtered = np.convolve(np.pad(values, (lags[-1], -lags[0]), "edge"), kernel, "valid")
        fit += sliding_window_view(filtered, length)[starts]
    return fit + np.float32(next(weights))


def _terms(source: Predictor, length: int) -> list[tuple[Floats, Ints, Ints]]:
    usable = source.series[source.starts]
    scaled = (source.series - np.median(usable)) / (usable.std() or 1)
    levelled = np.tanh(scaled / 2)
    step = max(length // LAGS_PER_SEGMENT, 1)
    lags = np.arange(-(source.ahead // step) * step, 2 * length + 1, step)
    recent = lags[lags < length]
    terms = [(scaled, source.starts, lags), (levelled, source.starts, recent)]
    if source.with_square:
        # Only its past counts, since the target may itself drive the swings that follow.
        terms.append((levelled**2, source.starts, recent[recent >= 0]))
    return terms
