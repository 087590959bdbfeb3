"""Every engine gives the float64 definition's answer."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from cdvec.method.coupling import cross_vectors
from cdvec.method.engines import choose_engine
from cdvec.method.reference import reference
from cdvec.method.segments import segment_starts
from cdvec.model import spans
from cdvec.model.errors import CancelledError
from cdvec.model.progress import Progress
from tests.core.method.engines import signals

CONTINUOUS = [signals.noise, signals.spikes, signals.beats, signals.lone_step]
QUANTISED = [signals.two_levels, signals.steps, signals.clipped_steps]


@pytest.fixture(params=["cpu", "jax"])
def engine(request):
    if request.param == "jax":
        pytest.importorskip("jax")
    return choose_engine(request.param)


def assert_indices_agree(
    engine, x, y, length=5, decimation=1, k1=10, k2=100, theiler=0, whole=True, limit=1e-4
):
    clean = spans.runs(np.isfinite(x) & np.isfinite(y))
    segments = signals.segments_of(x, y, length, segment_starts(clean, length, decimation))
    found = cross_vectors(segments, engine, k1=k1, k2=k2, theiler=theiler, whole=whole)
    expected = reference(x, y, length, decimation, k1, k2, theiler)
    for ours, theirs in zip((found.y_to_x, found.x_to_y), expected, strict=True):
        assert (ours.c, ours.m) == pytest.approx((theirs.c, theirs.m), abs=limit)
        assert len(ours.vector) == (len(theirs.vector) if whole else k2)
        assert ours.vector.mean() == pytest.approx(theirs.vector[: len(ours.vector)].mean(), limit)


@pytest.mark.parametrize("whole", [True, False])
@pytest.mark.parametrize("make", CONTINUOUS)
def test_indices_of_continuous_signals(engine, make, whole):
    assert_indices_agree(engine, *make(), theiler=2, whole=whole)


@pytest.mark.parametrize("depth", [1, 100, 595])
@pytest.mark.parametrize("make", QUANTISED)
def test_ties_go_in_partner_order(engine, make, depth):
    segments = signals.segments_of(*make())
    sums = engine.sum_rows(segments, np.arange(596), theiler=0, depth=depth, m_depth=1)
    for found, driven, driver in zip(
        sums.vectors, (segments.x, segments.y), (segments.y, segments.x), strict=True
    ):
        order = signals.nearest_first(driven, 0)[:, :depth]
        expected = np.take_along_axis(signals.distances(driver), order, axis=1).sum(axis=0)
        assert_allclose(found, expected, rtol=1e-6)


@pytest.mark.parametrize("make", QUANTISED)
def test_indices_of_quantised_signals(engine, make):
    # The reference sees whole numbers too, or its own rounding would break the ties.
    x, y = (np.rint(series * 200) for series in make())
    assert_indices_agree(engine, x, y, whole=False)


def test_indices_of_a_continuous_signal_that_is_clipped(engine):
    # Seen from a flat stretch, partners with the same samples in another order are tied, and
    # rounding orders them: in float64 too, but differently.
    assert_indices_agree(engine, *signals.clipped(), theiler=2, limit=1e-3)


@pytest.mark.parametrize("theiler", [0, 7, 200])
def test_gaps_and_theiler_windows(engine, theiler):
    x, y = signals.noise(1300)
    x[100:130], y[700:760], y[1290] = np.nan, np.nan, np.nan
    assert_indices_agree(engine, x, y, decimation=2, theiler=theiler)


def test_a_window_that_leaves_barely_enough_partners(engine):
    assert_indices_agree(engine, *signals.noise(), theiler=247, whole=False)


@pytest.mark.parametrize(("samples", "length"), [(3, 1), (16, 1), (64, 1), (65, 1), (400, 300)])
def test_few_segments_and_extreme_lengths(engine, samples, length):
    assert_indices_agree(engine, *signals.noise(samples), length, k1=1, k2=samples - length)


def test_m_is_summed_for_every_k1_and_rows_without_spread_are_left_out(engine):
    x, y = signals.lone_step()
    sums = engine.sum_rows(
        signals.segments_of(x, y), np.arange(596), theiler=0, depth=99, m_depth=12
    )
    assert_array_equal(sums.m_rows, [[595] * 12, [596] * 12])
    for k1 in (1, 7, 12):
        expected = [direction.m for direction in reference(x, y, 5, k1=k1)]
        assert_allclose((sums.m_terms / sums.m_rows)[:, k1 - 1], expected, atol=1e-6)


def test_sums_of_some_rows_add_up_to_those_of_all(engine):
    segments, rows = (
        signals.segments_of(*signals.noise()),
        np.random.default_rng(0).permutation(596),
    )
    whole, *parts = (
        engine.sum_rows(segments, chosen, theiler=4, depth=100, m_depth=5)
        for chosen in (rows, rows[:0], rows[:37], rows[37:])
    )
    added = parts[0] + parts[1] + parts[2]
    assert added.rows == whole.rows == 596
    assert_allclose(added.vectors, whole.vectors, rtol=1e-12)
    assert_allclose(added.m_terms, whole.m_terms, rtol=1e-12)
    assert_array_equal(added.m_rows, whole.m_rows)


@pytest.mark.parametrize(("ring_window", "depth"), [(0, 100), (30, 100), (30, 535)])
@pytest.mark.parametrize("make", QUANTISED)
def test_partners_are_listed_by_rank_with_ties_in_order(engine, make, ring_window, depth):
    series, rows = signals.segments_of(*make()).y, np.arange(595, -1, -3)
    ranks = np.array([0, 1, 7, depth - 1])
    found = engine.list_partners(series, rows, ranks, ring_window=ring_window)
    assert_array_equal(found, signals.nearest_first(series, ring_window)[rows][:, ranks])


def test_requests_beyond_the_data_are_refused(engine):
    segments = signals.segments_of(*signals.noise())
    with pytest.raises(IndexError):
        engine.list_partners(segments.x, np.array([596]), np.array([0]))
    with pytest.raises(ValueError, match="outside"):
        engine.sum_rows(segments, np.array([300]), theiler=1, depth=594, m_depth=1)
    with pytest.raises(ValueError, match="outside"):
        engine.list_partners(segments.x, np.array([0]), np.array([593]), ring_window=1)


def test_progress_rises_to_the_end_and_can_cancel(engine):
    segments, reported = signals.segments_of(*signals.noise()), []

    def run(progress):
        rows = np.tile(np.arange(596), 40)
        engine.list_partners(segments.x, rows, np.arange(100), progress=progress)

    run(Progress(lambda fraction, _: reported.append(round(fraction, 9))))
    assert reported == sorted(reported)
    assert (reported[0], reported[-1]) == (0, 1)
    reported.clear()
    with pytest.raises(CancelledError):
        run(Progress(lambda fraction, _: reported.append(fraction), lambda: len(reported) > 1))
    assert max(reported) < 1
