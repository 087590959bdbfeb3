from dataclasses import replace

import numpy as np
import pytest

from cdvec.analysis.cautions import Evidence, cautions_for, collect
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
    settings, _ = fit_recipe(plan)
    engine = choose_engine("cpu")
    return cautions_for(Evidence(plan, prepare(plan).segments(), settings, engine, progress))


def clipped(traces, signal, start_s=0, end_s=180):
    return spoilt(traces, signal, start_s, end_s, lambda values, _: np.minimum(values, 0.7))


def with_early_beats(every):
    """Every so many beats, one comes 0.3 s early."""
    traces = person()
    for beat in traces.beat_times[2:-2:every]:
        traces = spoilt(traces, "ecg", beat - 0.45, beat + 0.4, lambda part, _: np.roll(part, -75))
    return traces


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
        ("a pulse in the breathing trace", lambda: person(pulse=True), "shows in “Breathing”"),
        ("a very regular signal", lambda: person(breathing_variability=0), "paced"),
        ("an irregular rhythm", lambda: person(fibrillation=True), "fibrillation"),
        ("an irregular rhythm", lambda: with_early_beats(12), "ectopic"),
        ("an irregular rhythm", lambda: with_early_beats(2), "irregular"),
        ("a slowly sampled ECG", lambda: person(rate_hz=64), "64 Hz"),
        ("clipping", lambda: clipped(person(), "ecg"), "“ECG” is clipped"),
        ("clipping", lambda: clipped(person(), "breathing"), "“Breathing” is clipped"),
        ("unmarked artefacts", lambda: spoilt(person(), "breathing", 70, 80, swaying(2)), "0:01:"),
        (
            "little usable data",
            lambda: spoilt(person(), "ecg", 20, 110, held_at(np.nan)),
            "missing",
        ),
    ],
)
def test_each_fault_raises_its_own_caution_and_no_other(preset, subject, make, words):
    said = cautions(make().recording(), preset=preset)
    assert list(said) == [subject]
    assert words in said[subject][0]


def test_close_neighbours_matter_only_without_a_theiler_window():
    x, y = np.random.default_rng(0).normal(size=(2, 1500)).cumsum(axis=1)
    recording = recording_of(x=x, y=y)
    assert "close time neighbours" in cautions(recording)
    assert "close time neighbours" not in cautions(recording, theiler_s=30)


def test_other_signals_get_no_cautions_about_physiology():
    x, y = coupled(1500)
    assert cautions(recording_of(x=x, y=y), segment_length=5) == {}
    paced = person(rate_hz=25, seconds=120, breathing_variability=0, fibrillation=True)
    said = cautions(recording_of(25, a=paced.ecg, b=paced.breathing))
    assert not said.keys() & collect.FOR_HEART_AND_BREATHING.keys()


@pytest.mark.parametrize(
    ("system", "is_periodic"),
    [("harmonic", True), ("duffing", False), ("henon", False), ("rossler", False)],
)
def test_any_periodic_signal_blinds_the_test(system, is_periodic):
    said = cautions(simulate(system, samples=4000), theiler_s=10)
    assert list(said) == ["a very regular signal"] * is_periodic


@pytest.mark.parametrize(("coupling", "is_two_way"), [(0, False), (5, True)])
def test_one_way_sinus_arrhythmia_that_reads_as_two_is_called_out(coupling, is_two_way):
    recording = person(300, coupling=coupling, amplitude_modulation=False).recording()
    result = run_analysis(recording, inputs_from(preset="heart-period"), whole=False)
    assert (result.verdict in ("both", "synchronised")) == is_two_way
    assert any("an echo" in each for each in result.warnings) == is_two_way


def test_regular_breathing_is_no_concern_without_the_test():
    assert cautions(person(breathing_variability=0).recording(), surrogates=0) == {}


@pytest.mark.parametrize("preset", ["waveform", "heart-period"])
@pytest.mark.parametrize("part", [{"duration_s": 85}, {"segment_limit": 300}])
def test_only_the_analysed_stretch_counts(preset, part):
    traces = spoilt(clipped(person(), "breathing", 90), "ecg", 120, 130, swaying(2))
    traces = spoilt(traces, "ecg", 135, 180, lambda *_: person(fibrillation=True).ecg[135 * 250 :])
    assert {"clipping", "unmarked artefacts"} <= cautions(traces.recording(), preset=preset).keys()
    assert cautions(traces.recording(), preset=preset, **part) == {}


@pytest.mark.parametrize("change", [noise(50), held_at(0.7), held_at(-9)])
def test_what_lies_inside_a_mark_changes_nothing(change):
    traces = clipped(person(pulse=True), "breathing")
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
    monkeypatch.setitem(collect.FOR_ANY_PAIR, "clipping", lambda _evidence: 1 / 0)
    result = run_analysis(person().recording(), inputs_from(surrogates=0))
    assert "could not be checked for clipping" in result.warnings[-1]


def test_the_checks_can_be_cancelled():
    with pytest.raises(CancelledError):
        cautions(person().recording(), Progress(None, lambda: True))


def test_cautions_reach_only_the_final_result_and_can_be_left_out():
    def warns(result):
        return any("heartbeat shows" in warning for warning in result.warnings)

    recording, inputs, early = person(pulse=True).recording(), inputs_from(surrogates=19), []
    assert warns(run_analysis(recording, inputs, on_partial=early.append))
    assert early
    assert not any(map(warns, early))
    assert not warns(run_analysis(recording, inputs, cautions=False))
