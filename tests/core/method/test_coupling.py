import runpy
from importlib.util import find_spec

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cdvec
from cdvec.method import coupling
from cdvec.method.engines import choose_engine
from cdvec.method.reference import reference
from cdvec.method.segments import cut_segments
from tests.core.samples import coupled, indices

needs_jax = pytest.mark.skipif(find_spec("jax") is None, reason="JAX is not installed")
both_engines = pytest.mark.parametrize("engine", ["cpu", pytest.param("jax", marks=needs_jax)])
quick = settings(max_examples=8)
seeds = st.integers(0, 1000)
OPTIONS = {"segment_length": 6, "decimation": 2, "k1": 4, "k2": 40, "theiler": 9}


def gappy(seed=0):
    x, y = coupled(900, seed)
    x[100:130] = np.nan
    exclude = np.zeros(len(x), dtype=bool)
    exclude[400:470] = True
    return x, y, exclude


def test_our_reference_is_the_shared_definition(shared):
    definition = runpy.run_path(str(shared / "reference.py"))["y_to_x"]
    x, y, exclude = gappy()
    x = np.round(x * 4)
    ours = reference(x, y, **OPTIONS, exclude=exclude)
    for direction, pair in zip(ours, ((x, y), (y, x)), strict=True):
        vector, c, m = definition(*pair, *OPTIONS.values(), exclude)
        assert direction.vector == pytest.approx(vector, abs=1e-12)
        assert (direction.c, direction.m) == pytest.approx((c, m), abs=1e-12)


@both_engines
@pytest.mark.parametrize("levels", [None, 3, 200])
def test_vectors_and_indices_match_the_reference(engine, levels):
    x, y, exclude = gappy()
    x, y = (np.round(x * levels), np.round(y * levels)) if levels else (1e3 * x + 1e7, 1e-6 * y)
    result = cdvec.cross_distance(x, y, **OPTIONS, exclude=exclude, engine=engine)
    expected = reference(x, y, **OPTIONS, exclude=exclude)
    for found, right in zip(result.directions.values(), expected, strict=True):
        assert (found.c, found.m) == pytest.approx((right.c, right.m), abs=1e-4)
        assert found.vector[:40] == pytest.approx(right.vector[:40], rel=1e-3)
        assert len(found.vector) == len(right.vector)
    assert result.engine == engine


def test_the_driver_is_found():
    result = cdvec.cross_distance(*coupled(3000), segment_length=10)
    assert result.y_to_x.c > 0.3 > 0.05 > abs(result.x_to_y.c)


@both_engines
@quick
@given(seed=seeds)
def test_swapping_the_series_swaps_the_results(engine, seed):
    x, y = coupled(seed=seed)
    straight, swapped = (
        cdvec.cross_distance(*pair, **OPTIONS, engine=engine) for pair in ((x, y), (y, x))
    )
    assert swapped.x_to_y.vector == pytest.approx(straight.y_to_x.vector, rel=1e-6)
    assert indices(swapped) == pytest.approx(np.roll(indices(straight), 2), abs=1e-6)


@both_engines
@quick
@given(seed=seeds, quantised=st.booleans(), power=st.floats(-9, 9), offset=st.floats(-1e5, 1e5))
def test_offset_and_scale_change_no_index(engine, seed, quantised, power, offset):
    x, y = np.round(3 * coupled(seed=seed)) if quantised else coupled(seed=seed)
    moved = cdvec.cross_distance((x + offset) * 10**power, -0.37 * y, **OPTIONS, engine=engine)
    plain = cdvec.cross_distance(x, y, **OPTIONS, engine=engine)
    assert indices(moved) == pytest.approx(indices(plain), abs=1e-4)


@both_engines
@quick
@given(seed=seeds, junk=st.floats())
def test_what_is_excluded_changes_nothing(engine, seed, junk):
    x, y, exclude = gappy(seed)
    before = cdvec.cross_distance(x, y, **OPTIONS, exclude=exclude, engine=engine)
    x[exclude] = y[exclude] = junk
    after = cdvec.cross_distance(x, y, **OPTIONS, exclude=exclude, engine=engine)
    assert indices(after) == indices(before)


def test_a_masked_sample_is_a_missing_one():
    x, y, exclude = gappy()
    masked = cdvec.cross_distance(np.ma.masked_array(x, exclude), y, **OPTIONS)
    assert indices(masked) == indices(cdvec.cross_distance(x, y, **OPTIONS, exclude=exclude))


def test_a_long_run_gives_estimates_that_end_in_the_exact_result(monkeypatch):
    segments = cut_segments(*coupled(2000), np.arange(1990), 10)
    options = {"k1": 10, "k2": 100, "theiler": 0}
    exact = coupling.cross_vectors(segments, choose_engine("cpu"), **options)
    monkeypatch.setattr(coupling, "PAIRS_AT_ONCE", 0)
    monkeypatch.setattr(coupling, "PAIRS_IN_FIRST_ESTIMATE", 200_000)
    early = []
    final = coupling.cross_vectors(segments, choose_engine("cpu"), **options, on_early=early.append)
    assert [round(each.share_of_rows, 2) for each in early] == [0.05, 0.25]
    assert early[0].y_to_x.c == pytest.approx(exact.y_to_x.c, abs=0.1)
    assert indices(final) == pytest.approx(indices(exact), abs=1e-6)
    assert final.share_of_rows == 1


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"x": np.ones(600)}, "x is flat"),
        ({"y": np.zeros(599)}, "600 samples and y has 599"),
        ({"x": np.zeros((600, 2))}, "one row"),
        ({"x": ["a"] * 600}, "not a series of numbers"),
        ({"exclude": np.ones(600, dtype=bool)}, "Too few segments"),
        ({"exclude": [3, 4]}, "True or False"),
        ({"k1": 100}, r"k1 \(100\) must be below k2"),
        ({"k2": 581}, "k2 needs 581"),
        ({"segment_length": 1000}, "Too few segments"),
        ({"engine": "abacus"}, "cpu"),
        ({"x": np.arange(600) % 2, "y": np.arange(600) % 2}, "c undefined"),
    ],
)
def test_bad_input_names_its_cause(change, cause):
    x, y = coupled()
    with pytest.raises(cdvec.CdvecError, match=cause):
        cdvec.cross_distance(**{"x": x, "y": y} | change)
