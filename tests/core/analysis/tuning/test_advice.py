from functools import partial

import numpy as np
import pytest

import cdvec
from cdvec.analysis.run import run_analysis
from cdvec.analysis.tuning.close_up import CELLS, close_ups, example_close_ups
from cdvec.analysis.tuning.survey import survey
from cdvec.model.inputs import Inputs, inputs_from
from cdvec.signals.plan import make_plan
from cdvec.signals.prepare import prepare
from cdvec.systems import simulation
from tests.core.samples import recording_of


def analysed_as_advised(recording, advice, **choices):
    inputs = inputs_from(
        segment_length=advice.suggested_l,
        decimation=advice.suggested_decimation,
        downsampling=advice.suggested_downsampling,
        **choices,
    )
    return run_analysis(recording, inputs, whole=False, cautions=False)


@pytest.fixture(scope="module")
def duffing():
    return cdvec.simulate("duffing", samples=20_000)


def test_the_duffing_system_gets_the_papers_advice(duffing):
    advice = cdvec.tune(duffing)
    assert 12 <= advice.suggested_l <= 30
    assert advice.suggested_l == advice.l_max // 2
    assert (advice.suggested_decimation, advice.suggested_downsampling) == (1, 1)


def test_the_advice_removes_the_false_coupling_of_oversampling():
    fast = cdvec.simulate("duffing", samples=20_000, step=0.05)
    assert cdvec.analyse(fast, surrogates=0, duration_s=400).x_to_y.c > 0.025
    advice = cdvec.tune(fast)
    tuned = analysed_as_advised(fast, advice)
    assert advice.suggested_downsampling > 1
    assert "downsample" in advice.reason
    assert (tuned.verdict, tuned.x_to_y.c < 0.015) == ("y_to_x", True)


def test_sharp_features_are_decimated_and_not_downsampled():
    x, y = (each.samples for each in cdvec.simulate("duffing", samples=12_000, step=0.02).channels)
    spiky = y + (np.arange(len(y)) % 400 == 0)
    advice = cdvec.tune(recording_of(a=x, b=spiky))
    assert (advice.suggested_decimation > 1, advice.suggested_downsampling) == (True, 1)


def test_without_a_limit_the_length_is_kept():
    advice = cdvec.tune(cdvec.simulate("henon", samples=3000), segment_length=10)
    assert advice.suggested_l == 10


def test_an_ecgs_segments_are_capped():
    assert cdvec.tune(cdvec.simulate("cardiorespiratory"), duration_s=120).suggested_l == int(
        0.4 * 96
    )


def test_the_advice_keeps_real_coupling(shared):
    recording = cdvec.read(shared / "recordings/fantasia/f1o04m.hea")
    advice = cdvec.tune(recording, duration_s=1200)
    result = analysed_as_advised(recording, advice, duration_s=1200)
    assert (result.y_to_x.c > 0.06, result.y_to_x.p) == (True, 0.01)


def assert_agrees_with_its_curve(advice):
    share = advice.scans[-1].at(advice.suggested_l)
    assert share.passes
    assert f"L {advice.suggested_l}, " in advice.reason
    assert f"{share.worst:.1%} of segments, within the limit" in advice.reason
    assert ("about half" in advice.reason) == (advice.suggested_l == advice.l_max // 2)
    assert advice.reason.count(". ") == 0
    return share


@pytest.mark.parametrize("step", [0.5, 0.05])
def test_the_advice_is_one_sentence_about_a_point_under_the_limit(step):
    assert_agrees_with_its_curve(cdvec.tune(cdvec.simulate("duffing", samples=6000, step=step)))


def test_behind_a_theiler_window_the_partners_that_count_are_judged():
    person = cdvec.simulate("cardiorespiratory", samples=24_000, step=0.01)
    advice = cdvec.tune(person, preset="heart-period")
    assert advice.reason.startswith("Keep L 16")
    longest = advice.scans[0].shares[-1]
    assert max(longest.x, longest.y) > 0.5 > longest.worst
    assert_agrees_with_its_curve(advice)


def test_a_drift_that_outlasts_the_theiler_window_fails_and_the_advice_admits_it():
    x, y = np.arange(1500) + np.random.default_rng(0).normal(size=(2, 1500))
    advice = cdvec.tune(recording_of(a=x, b=y), theiler_s=30)
    assert advice.l_max is None
    assert "longer Theiler window" in advice.reason
    assert "over the limit" in advice.reason


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_the_examples_show_no_string_of_matches_beside_a_long_one(monkeypatch, seed):
    # Another seed stands in for another computer's rounding.
    monkeypatch.setattr(simulation, "simulate", partial(simulation.simulate, seed=seed))
    good, too_long = (len(each.adjacent_matches) for each in example_close_ups.__wrapped__())
    assert (good <= 1, too_long > 0.7 * CELLS) == (True, True)


def test_a_close_up_avoids_marks_and_dots_the_true_nearest_partners():
    x, y = np.random.default_rng(0).normal(size=(2, 400)).cumsum(axis=1)
    plan = make_plan(recording_of(x=x, y=y), inputs_from(marks=[(190, 200)]))
    found, _ = close_ups(plan, prepare(plan), 20, "cpu")
    segments = np.lib.stride_tricks.sliding_window_view(x, 20)[plan.starts]
    matrix = np.sqrt(((segments[:, None] - segments[None]) ** 2).mean(axis=-1))
    first = np.searchsorted(plan.starts, 300 - CELLS // 2)
    inside = slice(first, first + CELLS)
    assert found.cells == pytest.approx(matrix[inside, inside] / matrix.mean(), rel=0.03)
    np.fill_diagonal(matrix, np.inf)
    nearest = enumerate(matrix[inside].argmin(axis=1) - first)
    expected = [[row, at] for row, at in nearest if abs(row - at) == 1 and 0 <= at < CELLS]
    assert found.adjacent_matches.tolist() == expected != []


def test_the_survey_warns_of_too_large_an_l_unless_a_theiler_window_guards(duffing):
    def surveyed(**choices):
        return survey(make_plan(duffing, inputs_from(**choices)))

    assert surveyed(segment_length=20).share.passes
    assert "too long" in surveyed(segment_length=80).assessment
    assert surveyed(segment_length=80, theiler_s=100).share.passes


def test_subdiagonals_and_the_patch_are_those_of_the_whole_matrix():
    x, y = np.random.default_rng(0).normal(size=(2, 400)).cumsum(axis=1)
    found = survey(make_plan(recording_of(x=x, y=y), Inputs()))
    segments = np.lib.stride_tricks.sliding_window_view(x, 20)
    matrix = np.sqrt(((segments[:, None] - segments[None]) ** 2).mean(axis=-1))
    matrix /= matrix.sum() / (381 * 380)
    means = [np.diagonal(matrix, step).mean() for step in range(1, 61)]
    assert found.signals[0].subdiagonals == pytest.approx(means, rel=0.02)
    assert found.patch(200).matrices[0] == pytest.approx(matrix[140:260, 140:260], rel=0.02)


def test_marked_segments_are_blank_in_the_patch(duffing):
    patch = survey(make_plan(duffing, inputs_from(marks=[(100, 105)]))).patch(100)
    assert np.isnan(np.diagonal(patch.matrices[0])).sum() == 10 + 19
