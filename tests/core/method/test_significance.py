import numpy as np
import pytest
from scipy.signal import lfilter

import cdvec
from cdvec.analysis.run import run_analysis
from cdvec.method.chance import chance_range
from cdvec.method.likeness import Neighbours, Ring, ranked
from cdvec.method.significance import even_shifts
from cdvec.model.inputs import inputs_from
from cdvec.model.sentences import is_accepted, verdict_sentence
from cdvec.systems import simulate
from tests.core.samples import recording_of

HENON = simulate("henon", coupling=0.3, samples=1500)


def analysed(recording, engine="cpu", **choices):
    return run_analysis(recording, inputs_from(**choices), engine=engine, cautions=False)


def pair_of(x, y):
    return recording_of(x=x, y=y)


def noise(count, seed=0):
    return lfilter([1], [1, -0.7], np.random.default_rng(seed).normal(size=(2, count)))


def distances(series, starts, length):
    segments = np.stack([series[start : start + length] for start in starts])
    return np.sqrt(((segments[:, None] - segments) ** 2).mean(axis=2))


def test_the_null_follows_its_definition_across_a_mark():
    x, y = noise(160)
    result = analysed(
        pair_of(x, y), segment_length=4, decimation=2, k1=2, k2=8, theiler_s=6,
        surrogates=19, marks=[(60, 80)],
    )  # fmt: skip
    starts = np.array([start for start in range(0, 157, 2) if start + 4 <= 60 or start >= 80])
    count, rows = len(starts), np.arange(len(starts))[:, None]
    lags, apart = np.abs(starts[:, None] - starts), np.abs(rows - rows.T)

    def c_by_shift(driver, driven, shifts):
        driven, squares = distances(driven, starts, 4), distances(driver, starts, 4) ** 2
        driven[np.minimum(apart, count - apart) <= 3] = np.inf
        partners, unusual = np.argsort(driven, axis=1)[:, :8], squares.copy()
        for lag in np.unique(lags):
            unusual[lags == lag] -= squares[lags == lag].mean()
        turned = np.array([unusual[(rows + s) % count, (partners + s) % count] for s in shifts])
        turned += squares[rows, partners] - turned[0]
        c = 1 - np.sqrt(turned[..., :2].mean(axis=(1, 2)) / turned[..., 2:].mean(axis=(1, 2)))
        return c - c[1:].mean()

    shifts = np.arange(20) * count // 20
    forward, reverse = c_by_shift(y, x, shifts), c_by_shift(x, y, -shifts)
    highest = np.maximum(forward[1:], reverse[1:] * forward[1:].std() / reverse[1:].std())
    margins = 1.07 * highest - forward[0]
    assert result.y_to_x.null.c - result.y_to_x.c == pytest.approx(margins, abs=1e-5)
    assert result.y_to_x.p == (1 + (margins >= 0).sum()) / 20


def test_likeness_follows_its_definition_across_a_mark():
    random, places = np.random.default_rng(0), np.r_[0:30, 45:70]
    turning = random.normal(size=(55, 3))
    turning -= turning.mean(axis=0)
    rows, partners = np.arange(0, 55, 2), random.integers(55, size=(28, 4))
    lags, products = np.abs(places[:, None] - places), turning @ turning.T
    usual = np.array([[products[lags == lag].mean() for lag in line] for line in lags])

    def expected(shift):
        order = (np.arange(55) + shift) % 55
        unusual = (products - usual)[order][:, order]
        return unusual[rows[:, None], partners].mean() / np.sum(turning**2) * 55

    shifts, ring = np.array([0, 7, 40]), Ring(turning.astype("f4"), places)
    found = ring.likeness(Neighbours(rows, partners), shifts)
    assert found == pytest.approx([expected(shift) for shift in shifts], abs=1e-5)


def test_ranks_tame_a_spike_and_keep_ties():
    segments = np.r_[np.repeat(np.arange(9.0), 100), 1e9].astype("f4")[:, None]
    shares = ranked(segments)[:, 0]
    assert shares[:900] == pytest.approx(np.repeat(np.arange(9) + 0.5, 100) / 9, abs=0.01)
    assert shares[-1] == 1


def test_the_test_is_on_by_default_repeats_and_leaves_c_alone():
    first, again, untested = analysed(HENON), analysed(HENON), analysed(HENON, surrogates=0)
    assert (first.y_to_x.p, len(first.y_to_x.null.c)) == (0.01, 99)
    assert first.x_to_y.null.c.tolist() == again.x_to_y.null.c.tolist()
    assert (untested.y_to_x.c, untested.y_to_x.p, untested.verdict) == (first.y_to_x.c, None, None)


def test_both_engines_give_one_answer():
    pytest.importorskip("jax")
    cpu, jax = (analysed(HENON, engine, marks=[(300, 420)]) for engine in ("cpu", "jax"))
    for key, direction in cpu.directions.items():
        assert jax.directions[key].p == direction.p
        assert jax.directions[key].strength == pytest.approx(direction.strength, abs=1e-5)
        assert jax.directions[key].null.c == pytest.approx(direction.null.c, abs=1e-5)


def test_what_is_inside_a_mark_or_gap_changes_nothing():
    x, y = noise(900)
    clean = analysed(pair_of(x, y), marks=[(300, 400)])
    x[300:400] = y[300:400] = 50 * np.sin(np.arange(100))
    marked = analysed(pair_of(x, y), marks=[(300, 400)])
    y[300:400] = np.nan
    for other in (marked, analysed(pair_of(x, y))):
        assert other.y_to_x.null.c.tolist() == clean.y_to_x.null.c.tolist()


@pytest.mark.parametrize("given", [None, "z"])
def test_a_vector_starts_below_the_band_just_when_p_is_significant(given):
    outcomes = set()
    for seed in range(12):
        (x, y), (z, _) = noise(500, seed), noise(500, 99)
        recording = recording_of(x=x + 0.1 * seed * y, y=1000 * y, z=z)
        for each in analysed(recording, x="x", y="y", given=given).directions.values():
            assert (each.vector[:10].mean() < each.null.low[0]) == (each.p <= 0.05)
            assert (each.null.low < each.null.high).all()
            outcomes.add(each.p <= 0.05)
    assert outcomes == {True, False}


@pytest.mark.parametrize("surrogates", [19, 39, 99, 150])
def test_c_is_above_the_range_of_chance_just_when_p_is_significant(surrogates):
    direction = analysed(pair_of(*noise(500)), surrogates=surrogates).y_to_x
    low, high = chance_range(direction.null.c, 0.05)
    assert low < high
    for c in direction.null.c + 1e-9:
        p = (1 + (direction.null.c >= c).sum()) / (1 + surrogates)
        assert (c > high) == (p <= 0.05)


def test_more_surrogates_than_segments_uses_each_shift_once():
    assert even_shifts(5, 99).tolist() == [0, 1, 2, 3, 4]
    result = analysed(pair_of(*noise(69)), surrogates=999)
    assert len(result.y_to_x.null.c) == 49
    assert any("only 49 time shifts" in each and "0.02" in each for each in result.warnings)


@pytest.mark.parametrize(
    ("choices", "remedy"),
    [({"surrogates": 18}, "more surrogates"), ({"duration_s": 34, "k1": 1}, "more data")],
)
def test_too_few_shifts_give_no_verdict_rather_than_none_found(choices, remedy):
    result = analysed(HENON, **choices)
    assert result.verdict is None
    assert "too few time shifts" in verdict_sentence(result)
    assert any("cannot find anything" in each and remedy in each for each in result.warnings)


def test_nineteen_shifts_are_enough():
    result = analysed(HENON, segment_length=10, surrogates=19)
    assert (result.y_to_x.p, result.verdict) == (0.05, "y_to_x")


def test_a_theiler_window_too_wide_for_the_ring_is_still_tested():
    marks = [(start, start + 60) for start in range(40, 1500, 100)]
    result = analysed(HENON, marks=marks, segment_length=5, theiler_s=300)
    assert result.segments - 1 - 2 * 300 < result.recipe.k2
    assert result.y_to_x.p == 0.01


def test_two_exact_rhythms_are_no_finding():
    time = np.arange(1013)
    result = analysed(pair_of(time % 7, time % 14 == 0), k2=300, segment_length=14)
    assert (result.y_to_x.p, result.x_to_y.p, result.verdict) == (1, 1, "none")


@pytest.mark.parametrize("drift", ["none", "walk", "trend"])
def test_uncoupled_pairs_with_marks_seldom_get_a_verdict_in_either_direction(drift):
    least = []
    for seed in range(60):
        walks = np.cumsum(np.random.default_rng([seed, 1]).normal(size=(2, 500)), axis=1)
        slow = {"none": 0, "walk": walks / 3, "trend": np.linspace(0, 12, 500)}[drift]
        pair = pair_of(*(noise(500, seed) + slow))
        result = analysed(pair, segment_length=8, surrogates=39, marks=[(100, 130), (340, 345)])
        least.append(min(result.y_to_x.p, result.x_to_y.p))
    assert np.mean(np.array(least) <= 0.05) <= 0.1
    assert 0.4 < np.mean(least) < 0.65


@pytest.mark.parametrize("number", range(1, 6))
def test_breathing_drives_each_fantasia_heart(shared, number):
    recording = cdvec.read(shared / "recordings" / "fantasia" / f"f1o0{number}m.hea")
    result = run_analysis(recording, inputs_from(duration_s=600), whole=False, cautions=False)
    assert all(is_accepted(answer, "y_to_x") for answer in result.answers)
