import numpy as np
import pytest

from cdvec.io.formats.tables import sampling
from cdvec.model.errors import UnclearTableError


def fit(seconds):
    return sampling.fit(np.asarray(seconds, float), np.arange(len(seconds)) + 2)


def rows_without(count, *gaps):
    return np.delete(
        np.arange(count), [row for first, n in gaps for row in range(first, first + n)]
    )


def slots_of(found, count):
    return np.arange(count) if found.slots is None else found.slots


def noise(size, count, seed=0):
    return np.random.default_rng(seed).normal(0, size, count)


@pytest.mark.parametrize("step", [1, 0.5, 0.3, 0.05, 0.03, 0.007, 1e-3, 1 / 3, 2, 60])
@pytest.mark.parametrize("count", [3, 40, 5000])
def test_exact_times_give_the_exact_rate(step, count):
    found = fit(np.arange(count) * step)
    assert found.rate_hz == pytest.approx(1 / step, rel=1e-12)
    assert found.slots is None
    assert not found.warnings


@pytest.mark.parametrize("decimals", [0, 1, 2, 3, 4])
@pytest.mark.parametrize("rate", [25, 51.2, 60, 128, 130, 250, 256, 360, 512, 750, 990, 1024, 2000])
@pytest.mark.parametrize("shorten", [np.round, np.floor])
def test_rounded_times_give_the_round_rate(rate, decimals, shorten):
    times = shorten((0.4 + np.arange(int(40 * rate)) / rate) * 10**decimals) / 10**decimals
    found = fit(times)
    assert found.rate_hz == pytest.approx(rate, rel=1e-3 if decimals == 0 else 1e-12)
    assert found.slots is None
    assert not found.warnings


@pytest.mark.parametrize("rate", [249.93, 130.02, 999.7])
def test_a_rate_that_is_measurably_off_is_not_rounded(rate):
    assert fit(np.round(np.arange(60_000) / rate, 4)).rate_hz == pytest.approx(rate, rel=1e-6)


@pytest.mark.parametrize("written", ["%.6g", "%.7g", "float32"])
def test_times_that_lose_digits_as_they_grow(written):
    times = 9950 + np.arange(100_000) / 1000
    times = times.astype(np.float32) if written == "float32" else np.char.mod(written, times)
    found = fit(times.astype(float))
    assert found.rate_hz == pytest.approx(1000, rel=1e-3)
    assert found.slots is None


@pytest.mark.parametrize(
    "gaps",
    [
        [(700, 1)],
        [(1, 5)],
        [(3990, 9)],
        [(500, 2), (503, 1), (2000, 900)],
        [(first, 7) for first in range(50, 3900, 97)],
    ],
)
@pytest.mark.parametrize(("rate", "decimals"), [(100, 2), (1000, 3), (256, 3), (360, 6)])
def test_absent_rows_keep_their_places(gaps, rate, decimals):
    rows = rows_without(4000, *gaps)
    found = fit(np.round(rows / rate, decimals))
    assert found.rate_hz == rate
    np.testing.assert_array_equal(found.slots, rows)


def test_one_row_in_twenty_lost_at_random():
    rows = np.flatnonzero(np.r_[True, np.random.default_rng(0).random(5000) > 0.05])
    found = fit(rows / 1000)
    assert found.rate_hz == 1000
    np.testing.assert_array_equal(found.slots, rows)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("jitter", [0.05, 0.2, 0.4, 1.5])
def test_jitter_makes_no_gaps(jitter, seed):
    found = fit((np.arange(5000) + noise(jitter, 5000, seed)) / 200)
    assert found.rate_hz == 200
    assert found.slots is None


@pytest.mark.parametrize("gaps", [[(2000, 500)], [(first, 40) for first in range(200, 4800, 230)]])
@pytest.mark.parametrize("jitter", [0.05, 0.2, 0.4])
def test_gaps_show_through_jitter(gaps, jitter):
    rows = rows_without(5000, *gaps)
    found = fit((rows + noise(jitter, len(rows))) / 200)
    assert found.rate_hz == 200
    np.testing.assert_array_equal(found.slots, rows)


@pytest.mark.parametrize(("rate", "decimals"), [(250, 2), (750, 3), (100, 0)])
def test_a_gap_shows_through_coarse_rounding(rate, decimals):
    rows = rows_without(6000, (2510, 730))
    found = fit(np.round(rows / rate, decimals))
    assert found.rate_hz == rate
    assert found.slots[-1] == pytest.approx(rows[-1], abs=1)


@pytest.mark.parametrize("jitter_s", [0, 0.003, 0.02])
@pytest.mark.parametrize("lost", [[], [(730, 73)], [(730, 146), (3650, 73)]])
def test_packets_that_share_a_stamp(jitter_s, lost):
    rows = rows_without(73 * 100, *lost)
    stamps = np.round(1.7e9 + np.arange(100) * 73 / 130 + noise(jitter_s, 100), 3)
    found = fit(stamps[rows // 73])
    assert found.rate_hz == pytest.approx(130, rel=1e-3)
    np.testing.assert_allclose(slots_of(found, len(rows)), rows, atol=2)


def test_packets_of_which_only_the_first_row_has_a_stamp():
    rows = np.arange(2000)
    found = fit(np.where(rows % 20, np.nan, rows / 250))
    assert (found.rate_hz, found.slots) == (250, None)


@pytest.mark.parametrize("size", [4, 20, 73])
def test_rows_stamped_on_arrival_in_bursts(size):
    rows = np.arange(size * 200)
    found = fit((rows // size + 1) * size / 250 + rows % size * 2e-5)
    assert found.rate_hz == pytest.approx(250, rel=1e-4)
    assert found.slots is None


def test_a_stall_that_is_made_up_is_no_gap():
    times = np.arange(10_000) / 250
    times[4000:4050] = times[4050] - np.arange(50, 0, -1) * 1e-5
    found = fit(times)
    assert (found.rate_hz, found.slots) == (250, None)
    assert "stray up to 0.2 s" in found.warnings[0]


def test_a_doubled_row_claims_no_time():
    rows = np.sort(np.r_[np.arange(1000), 400])
    found = fit(rows / 100)
    assert found.rate_hz == 100
    assert found.slots[-1] == 999


@pytest.mark.parametrize(
    "times",
    [
        np.cumsum(0.9 + noise(0.08, 600)),
        np.r_[np.arange(2000) / 200, 10 + np.arange(2000) / 250],
        np.arange(2000) ** 1.2 / 500,
        np.zeros(100),
    ],
    ids=["heartbeats", "a change of rate", "slowing", "constant"],
)
def test_times_without_one_rate_are_refused(times):
    with pytest.raises(sampling.UnevenTimeError):
        fit(times)


@pytest.mark.parametrize("back", [2, 400])
def test_time_that_goes_back_is_refused_with_its_line(back):
    with pytest.raises(UnclearTableError, match="backwards at line 602, about 6 s"):
        fit(np.r_[np.arange(600), 599 - back + np.arange(600)] / 100)


def test_newest_first_is_named():
    with pytest.raises(UnclearTableError, match="earliest first"):
        fit(-np.arange(100) / 100)
