"""From a statistic and its surrogates to a p value and a band of chance."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from cdvec.model.arrays import Floats
from cdvec.model.recipe import Recipe, Thresholds
from cdvec.model.result import Direction, Null

# Statistics this close differ by rounding alone, which must not decide a test.
TIE = 1e-6


def widened(statistics: Floats, widening: float, least: float = 0) -> Floats:
    """Spread the surrogates, which follow the real value, as widely as chance really does.

    Unshifted, marks and the ring's seam break both signals in the same places; shifted, in twice
    as many. Chance likeness then lasts less long, and the surrogates vary too little. And no fit
    is perfect, so without a `least` spread a long recording would turn its errors into a link.
    """
    centre, spread = statistics[1:].mean(), statistics[1:].std()
    factor = max(widening, least / spread) if spread > TIE else 1
    return np.r_[statistics[0], centre + factor * (statistics[1:] - centre)]


def corrected(statistics: Mapping[str, Floats], limits: Thresholds) -> dict[str, Floats]:
    """Correct for testing several directions, by Westfall and Young's step-down maximum.

    Under each shift a direction competes with the highest of all, in standard deviations. Once
    the clearest direction is significant, the other competes with its own surrogates alone.
    """
    scales = {key: (each[1:].mean(), each[1:].std() or TIE) for key, each in statistics.items()}
    scores = {key: (statistics[key] - centre) / spread for key, (centre, spread) in scales.items()}
    highest = np.max([each[1:] for each in scores.values()], axis=0)
    against_all = {
        key: np.r_[statistics[key][0], centre + spread * highest]
        for key, (centre, spread) in scales.items()
    }
    clearest = max(scores, key=lambda key: scores[key][0])
    if p_value(against_all[clearest]) > limits.significance_level:
        return against_all
    return {**statistics, clearest: against_all[clearest]}


def p_value(statistics: Floats) -> float:
    """The share of all values, the real one included, that reach the real one."""
    return int(np.count_nonzero(statistics >= statistics[0] - TIE)) / len(statistics)


def with_chance(direction: Direction, statistics: Floats, recipe: Recipe) -> Direction:
    """Give a direction its p, and a level band that its vector starts below if p is small."""
    observed, chance = float(statistics[0]), statistics[1:]
    low, high = chance_range(chance, recipe.thresholds.significance_level)
    # The distance of near partners goes as 1 − c, and as the root of 1 − likeness.
    ratios = np.maximum(1 - np.array([high + TIE, low]), 0) / max(1 - observed, TIE)
    edges = direction.vector[: recipe.k1].mean() * (np.sqrt(ratios) if recipe.is_noisy else ratios)
    lower, upper = (np.full(recipe.k2, edge) for edge in edges)
    if recipe.is_noisy:
        null = Null(lower, upper, chance, likeness=observed)
    else:
        null = Null(lower, upper, chance + (direction.c - observed))
    return replace(direction, p=p_value(statistics), null=null)


def chance_range(chance: Floats, level: float) -> tuple[float, float]:
    """The surrogates' range without its tails. A value above it has p ≤ `level`, if any can."""
    ordered, tail = np.sort(chance), max(math.floor(level * (len(chance) + 1)), 1)
    return float(ordered[tail - 1]), float(ordered[-tail])
