import numpy as np
import pytest
from scipy.signal import lfilter
from scipy.stats import rankdata

from cdvec.analysis.run import run_analysis
from cdvec.method.engines import choose_engine
from cdvec.method.reference import reference
from cdvec.method.segments import cut_segments
from cdvec.method.strength import strength_of
from cdvec.model.inputs import inputs_from
from tests.core.samples import recording_of


def pair(count, seed, coupling=1.0):
    own, y = lfilter([1], [1, -0.8], np.random.default_rng(seed).normal(size=(2, count)))
    return own + coupling * y, y


def strength(x, y):
    segments = cut_segments(x, y, np.arange(len(x) - 7), 8)
    return strength_of(segments.y, segments.x, 20, choose_engine("cpu"))


def test_it_is_c_at_one_and_twenty_five_per_cent_of_the_partners():
    x, y = pair(1048, 0)
    assert strength(x, y).value == pytest.approx(
        reference(x, rankdata(y), 8, 1, 10, 250, 20)[0].c, abs=0.005
    )


def test_it_does_not_grow_with_length_even_where_segments_are_sampled():
    short, long = (
        np.mean([strength(*pair(n, seed)).value for seed in range(8)]) for n in (1200, 20_000)
    )
    assert short == pytest.approx(long, rel=0.1)


@pytest.mark.parametrize("coupling", [0, 1])
def test_the_interval_holds_the_true_value_and_is_not_needlessly_wide(coupling):
    values, lows, highs = np.transpose([strength(*pair(1200, s, coupling)) for s in range(40)])
    assert np.mean((lows <= values.mean()) & (values.mean() <= highs)) >= 0.9
    assert np.mean(highs - values) < 4.5 * values.std()


def test_a_few_huge_swings_of_the_driver_hardly_move_it():
    x, y = pair(2400, 0)
    swings = np.where(np.arange(2400) % 800 < 10, 50, 1)
    assert strength(x, y * swings) == pytest.approx(strength(x, y), abs=0.02)


def test_too_few_partners_give_no_strength():
    assert strength(*pair(140, 0)) is None


def test_a_limit_on_the_segments_cuts_c_but_not_the_strength():
    recording = recording_of(**dict(zip("xy", pair(1500, 0), strict=True)))
    whole, cut = (
        run_analysis(recording, inputs_from(surrogates=0).with_settings(segment_limit=limit)).y_to_x
        for limit in (None, 600)
    )
    assert cut.c != whole.c
    assert cut.strength == whole.strength
