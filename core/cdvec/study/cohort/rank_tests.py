"""Distribution-free intervals, tests and effect sizes, for small cohorts and skewed values."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from cdvec.model.arrays import Floats

CONFIDENCE = 0.95
PERMUTATIONS = 9999
MOST_FOR_EXACT = 100


@dataclass(frozen=True)
class RankTest:
    name: str
    p: float
    """Two-sided."""
    least_p: float
    """The smallest p that so few people could give."""
    effect_name: str
    effect: float
    """Of two samples, positive when the first is the higher."""


def median_interval(values: Sequence[float]) -> tuple[float, float] | None:
    """The median's 95 % confidence interval from order statistics. None below six values."""
    ordered, count = sorted(values), len(values)
    tails = stats.binom.cdf(np.arange(count), count, 0.5)
    rank = int((tails <= (1 - CONFIDENCE) / 2).sum())
    return (ordered[rank - 1], ordered[-rank]) if rank else None


def paired_test(samples: Sequence[Sequence[float]]) -> RankTest:
    """Wilcoxon's or Friedman's test. Each sample holds the same people in the same order."""
    table = np.array(samples, dtype=np.float64)
    return _signed_rank(table[0] - table[1]) if len(table) == 2 else _friedman(table.T)


def unpaired_test(samples: Sequence[Sequence[float]]) -> RankTest:
    """The Mann–Whitney or Kruskal–Wallis test."""
    return _mann_whitney(*samples) if len(samples) == 2 else _kruskal_wallis(samples)


def holm(p_values: Sequence[float]) -> list[float]:
    """The p values, adjusted for one another by Holm's step-down method."""
    order = np.argsort(p_values)
    scaled = np.asarray(p_values)[order] * np.arange(len(order), 0, -1)
    return np.minimum(np.maximum.accumulate(scaled), 1)[np.argsort(order)].tolist()


def _signed_rank(differences: Floats) -> RankTest:
    least_p = min(2.0 ** (1 - len(differences)), 1)
    differences = differences[differences != 0]
    p, effect = 1.0, 0.0
    if len(differences):
        ranks = stats.rankdata(np.abs(differences))
        method = "exact" if _can_be_exact(ranks) else "auto"
        p = float(stats.wilcoxon(differences, method=method).pvalue)
        effect = float(ranks @ np.sign(differences) / ranks.sum())
    return RankTest("Wilcoxon signed-rank test", p, least_p, "rank-biserial r", effect)


def _mann_whitney(first: Sequence[float], second: Sequence[float]) -> RankTest:
    pooled = np.concatenate([first, second])
    method = "exact" if _can_be_exact(pooled) else "asymptotic"
    found = stats.mannwhitneyu(first, second, method=method)
    least_p = 2 / math.comb(len(pooled), len(first))
    p = max(float(found.pvalue), least_p) if np.ptp(pooled) else 1.0
    effect = 2 * float(found.statistic) / (len(first) * len(second)) - 1
    return RankTest("Mann–Whitney test", p, least_p, "rank-biserial r", effect)


def _kruskal_wallis(samples: Sequence[Sequence[float]]) -> RankTest:
    sizes = np.array([len(sample) for sample in samples])
    ranks = stats.rankdata(np.concatenate(samples)) - (sizes.sum() + 1) / 2
    sums = np.add.reduceat(_with_permutations(ranks), np.cumsum(sizes) - sizes, axis=1)
    between = (sums**2 / sizes[np.newaxis]).sum(axis=1)
    orders = math.factorial(sizes.sum()) // math.prod(map(math.factorial, sizes))
    least_p = math.factorial(len(sizes)) / orders
    effect = float(between[0] / (ranks @ ranks)) if ranks.any() else 0.0
    return RankTest("Kruskal–Wallis test", _share_as_large(between, least_p), least_p, "ε²", effect)


def _friedman(table: Floats) -> RankTest:
    people, conditions = table.shape
    ranks = stats.rankdata(table, axis=1) - (conditions + 1) / 2
    between = (_with_permutations(ranks).sum(axis=1) ** 2).sum(axis=1)
    least_p = 1 / math.factorial(conditions) ** (people - 1)
    effect = float(between[0] / (people * (ranks**2).sum())) if ranks.any() else 0.0
    p = _share_as_large(between, least_p)
    return RankTest("Friedman test", p, least_p, "Kendall's W", effect)


def _can_be_exact(values: Floats) -> bool:
    return len(np.unique(values)) == len(values) <= MOST_FOR_EXACT


def _with_permutations(ranks: Floats) -> Floats:
    """The ranks, followed by seeded shuffles of their last axis.

    The usual χ² approximation of p is poor in small cohorts.
    """
    copies = np.repeat(ranks[np.newaxis], PERMUTATIONS + 1, axis=0)
    np.random.default_rng(0).permuted(copies[1:], axis=-1, out=copies[1:])
    return copies


def _share_as_large(statistics: Floats, least_p: float) -> float:
    return max(float(np.mean(statistics >= statistics[0] * (1 - 1e-12))), least_p)
