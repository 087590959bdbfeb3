from itertools import permutations, product

import numpy as np
import pytest
from scipy import stats

from cdvec.study.cohort.rank_tests import holm, median_interval, paired_test, unpaired_test


@pytest.mark.parametrize(
    ("count", "ranks"), [(1, None), (5, None), (6, (1, 6)), (10, (2, 9)), (100, (40, 61))]
)
def test_the_median_interval_takes_the_tabulated_ranks(count, ranks):
    assert median_interval(range(count, 0, -1)) == ranks


def test_holm_by_hand():
    assert holm([0.04, 0.01, 0.03, 0.6]) == pytest.approx([0.09, 0.04, 0.09, 0.6])


def test_signed_ranks_by_hand():
    # Differences 1, −2, 3, 4, 5: three of the 32 sign patterns have a negative sum of 2 or less.
    test = paired_test([[1, 0, 3, 4, 5], [0, 2, 0, 0, 0]])
    assert (test.p, test.least_p, test.effect) == pytest.approx((6 / 32, 2 / 32, 11 / 15))


def test_mann_whitney_by_hand():
    test = unpaired_test([[1, 2, 4], [3, 5, 6]])
    assert (test.p, test.least_p, test.effect) == pytest.approx((4 / 20, 2 / 20, -7 / 9))


def test_kruskal_wallis_is_close_to_the_exact_test():
    samples = [[1.0, 2.0], [3.0, 5.0], [4.0, 6.0]]
    found = stats.kruskal(*samples).statistic
    orders = np.array(list(permutations(range(6))), dtype=float)
    every = stats.kruskal(*np.split(orders, 3, axis=1), axis=1).statistic
    test = unpaired_test(samples)
    assert test.p == pytest.approx(np.mean(every >= found - 1e-9), abs=0.015)
    assert (test.effect, test.least_p) == pytest.approx((found / 5, 1 / 15))


def test_friedman_is_close_to_the_exact_test():
    table = np.array([[1, 2, 3], [1, 3, 2], [1, 2, 3], [2, 1, 3]])
    spread = table.sum(axis=0).var()
    every = np.array(list(product(permutations((1, 2, 3)), repeat=4))).sum(axis=1).var(axis=1)
    test = paired_test(table.T)
    assert test.p == pytest.approx(np.mean(every >= spread - 1e-9), abs=0.015)
    assert test.effect == pytest.approx(stats.friedmanchisquare(*table.T).statistic / 8)


@pytest.mark.parametrize("test", [paired_test, unpaired_test])
@pytest.mark.parametrize("samples", [2, 3])
def test_identical_values_show_no_difference(test, samples):
    found = test([[0.1] * 4] * samples)
    assert (found.p, found.effect) == (1, 0)
