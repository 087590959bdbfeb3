from dataclasses import replace

import numpy as np
import pytest

from cdvec.analysis.cautions import CheckedStretch, Evidence, cautions_for, collect
from cdvec.analysis.run import run_analysis
from cdvec.method.engines import choose_engine
from cdvec.model.errors import CancelledError
from cdvec.model.inputs import inputs_from
from cdvec.model.progress import SILENT, Progress
from cdvec.signals.fitting import fit_recipe
from cdvec.signals.plan import make_plan
from cdvec.signals.prepare import prepare
from cdvec.systems import simulate
from tests.core.samples import coupled, recording_of
from tests.core.signals.people import held_at, noise, person, spoilt, swaying


def cautions(recording, progress=SILENT, segment_limit=None, **choices):
    plan = make_plan(recording, inputs_from(**choices).with_settings(segment_limit=segment_limit))
    engine, stretch = choose_engine("cpu"), CheckedStretch(plan, progress)
    evidence = Evidence(plan, prepare(plan), fit_recipe(plan)[0], engine, stretch, progress)
    return {caution.code: caution.text for caution in cautions_for(evidence)}


def clipped(traces, signal, start_s=0, end_s=180):
    return spoilt(traces, signal, start_s, end_s, lambda values, _: np.minimum(values, 0.7))


@pytest.mark.parametrize("preset", ["waveform", "heart-period"])
@pytest.mark.parametrize(
    "physiology",
    [
        {},
        {"noise": 0},
        {"seconds": 45},
        {"rate_hz": 100},
        {"coupling": 10, "amplitude_modulation": False},
        {"coupling": 10, "amplitude_modulation": False, "breaths_per_minute": 6},
    ],
    ids=str,
)
def test_a_clean_recording_raises_none(preset, physiology):
    assert cautions(person(**physiology).recording(), preset=preset) == {}


@pytest.mark.parametrize("preset", ["waveform", "heart-period"])
@pytest.mark.parametrize(
    ("subject", "make", "words"),
    [
        ("irregular", lambda: person(fibrillation=True), "fibrillation"),
        ("slow_ecg", lambda: person(rate_hz=64), "64 Hz"),
        ("clipping", lambda: clipped(person(), "ecg"), "“ECG” is clipped"),
        ("clipping", lambda: clipped(person(), "breathing"), "“Breathing” is clipped"),
        ("artefacts", lambda: spoilt(person(), "breathing", 70, 80, swaying(2)), "0:01:"),
        (
            "little_usable",
            lambda: spoilt(person(), "ecg", 20, 110, held_at(np.nan)),
            "missing",
        ),
    ],
)
def test_each_fault_raises_its_own_caution_and_no_other(preset, subject, make, words):
    said = cautions(make().recording(), preset=preset)
    assert list(said) == [subject]
    assert words in said[subject]


def test_close_neighbours_matter_only_without_a_theiler_window():
    x, y = np.random.default_rng(0).normal(size=(2, 1500)).cumsum(axis=1)
    recording = recording_of(x=x, y=y)
    assert "close_neighbours" in cautions(recording)
    assert "close_neighbours" not in cautions(recording, theiler_s=30)


def test_other_signals_get_no_cautions_about_physiology():
    x, y = coupled(1500)
    assert cautions(recording_of(x=x, y=y), segment_length=5) == {}
    paced = person(rate_hz=25, seconds=120, breathing_variability=0, fibrillation=True)
    said = cautions(recording_of(25, a=paced.ecg, b=paced.breathing))
    assert not said.keys() & {"irregular", "slow_ecg"}


@pytest.mark.parametrize(
    ("system", "is_periodic"),
    [("harmonic", True), ("duffing", False), ("henon", False)],
)
def test_the_headline_says_when_a_periodic_signal_blinds_the_test(system, is_periodic):
    result = run_analysis(simulate(system, coupling=0, samples=2000), inputs_from(), whole=False)
    assert result.summary.startswith("This recording cannot tell") == is_periodic


@pytest.mark.parametrize(("coupling", "rank"), [(0, "headline"), (3, "check")])
def test_a_short_recording_changes_the_answer_only_if_nothing_was_found(coupling, rank):
    result = run_analysis(person(coupling=coupling).recording(), inputs_from(preset="heart-period"))
    assert [each.rank for each in result.cautions if each.code == "too_short"] == [rank]


@pytest.mark.parametrize(("coupling", "rank"), [(0, "headline"), (3, "check")])
def test_artefacts_reach_the_headline_only_if_they_could_have_made_the_link(coupling, rank):
    traces = person(600, coupling=coupling)
    for start in range(50, 600, 120):
        for signal in ("ecg", "breathing"):
            traces = spoilt(traces, signal, start, start + 8, swaying(3))
    result = run_analysis(traces.recording(), inputs_from(), whole=False)
    assert result.verdict != "none"
    assert [each.rank for each in result.cautions if each.code == "artefacts"] == [rank]


@pytest.mark.parametrize("preset", ["waveform", "heart-period"])
def test_only_the_analysed_stretch_counts(preset):
    traces = spoilt(clipped(person(), "breathing", 90), "ecg", 120, 130, swaying(2))
    traces = spoilt(traces, "ecg", 135, 180, lambda *_: person(fibrillation=True).ecg[135 * 250 :])
    assert {"clipping", "artefacts"} <= cautions(traces.recording(), preset=preset).keys()
    assert cautions(traces.recording(), preset=preset, duration_s=85) == {}
    # The strengths use what lies beyond a cohort's equal length.
    assert cautions(traces.recording(), preset=preset, segment_limit=300).keys() == {"clipping"}


@pytest.mark.parametrize("change", [noise(50), held_at(0.7), held_at(-9)])
def test_what_lies_inside_a_mark_changes_nothing(change):
    traces = clipped(person(fibrillation=True), "breathing")
    expected = cautions(traces.recording(), marks=[(30, 80)])
    for signal in ("ecg", "breathing"):
        traces = spoilt(traces, signal, 30, 80, change)
    assert len(expected) == 2
    assert cautions(traces.recording(), marks=[(30, 80)]) == expected


def test_a_coarse_signal_is_not_taken_for_a_clipped_one():
    traces = person(breathing_variability=0, noise=0)
    coarse = replace(traces, breathing=np.round(20 * traces.breathing))
    assert "clipping" not in cautions(coarse.recording())


def test_a_check_that_fails_says_so_and_spares_the_result(monkeypatch):
    monkeypatch.setitem(collect.CHECKS, "clipping", collect.Check("clipping", lambda _: 1 / 0))
    result = run_analysis(person().recording(), inputs_from(surrogates=0))
    assert any("could not be checked for clipping" in each for each in result.warnings)


def test_the_checks_can_be_cancelled():
    with pytest.raises(CancelledError):
        cautions(person().recording(), Progress(None, lambda: True))


def test_cautions_reach_every_finished_result_and_can_be_left_out():
    def warns(result):
        return any("is clipped" in warning for warning in result.warnings)

    recording = clipped(person(), "breathing").recording()
    inputs, early = inputs_from(surrogates=19), []
    assert warns(run_analysis(recording, inputs, on_partial=early.append))
    assert early
    assert [warns(each) for each in early] == [each.is_finished for each in early]
    assert not warns(run_analysis(recording, inputs, cautions=False))
