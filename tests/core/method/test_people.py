"""The verdict on the heart's rhythm, in simulated people whose truth is known."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from cdvec.analysis.run import run_analysis
from cdvec.method.verdict import overruled
from cdvec.model.inputs import inputs_from
from cdvec.model.recording import Recording
from cdvec.systems.cardiorespiratory import Person, record
from cdvec.systems.volunteers import CASES, Links, volunteer

SEEDS = range(3)


def rhythm_of(recording, **choices):
    inputs = inputs_from(preset="heart-period", **choices)
    return run_analysis(recording, inputs, whole=False, cautions=False)


@cache
def analysed(links, seed):
    return rhythm_of(volunteer(links, seed, rate_hz=125).recording())


@pytest.mark.parametrize("case", list(CASES)[:8])
def test_each_case_gets_its_true_verdict(case):
    assert [analysed(CASES[case], seed).verdict for seed in SEEDS] == [CASES[case].truth] * 3


def test_the_echo_is_what_rules_out_the_reverse_of_sinus_arrhythmia():
    results = [analysed(CASES["arrhythmia"], seed) for seed in SEEDS]
    assert all(each.x_to_y.reason == "echo" and each.x_to_y.p > 0.05 for each in results)
    # Without the echo test, a reverse index this large would be claimed.
    assert max(each.x_to_y.strength / each.y_to_x.strength for each in results) > 0.3


def test_a_heart_that_only_deepens_breaths_is_not_taken_for_an_echo():
    verdicts = [analysed(CASES["reverse-depth"], seed).verdict for seed in SEEDS]
    assert verdicts.count("x_to_y") >= 2


def test_a_link_that_exceeds_its_echo_is_not_overruled_as_synchrony():
    result = analysed(CASES["both"], 0)
    locked = {key: replace(each, m=0.9) for key, each in result.directions.items()}
    assert overruled(locked, result.recipe) == {}


def test_the_order_of_the_channels_changes_no_finding():
    recording = volunteer(CASES["arrhythmia"], 0, rate_hz=125).recording()
    turned, usual = rhythm_of(recording, x="Breathing", y="ECG"), analysed(CASES["arrhythmia"], 0)
    assert (turned.verdict, turned.y_to_x.reason) == ("x_to_y", "echo")
    assert turned.summary == usual.summary


def test_even_a_pulse_as_large_as_a_breath_leaves_the_strengths_as_they_were():
    plain, pulsing = (analysed(Links(arrhythmia=True, pulse=size), 0) for size in (0, 2))
    for key, direction in plain.directions.items():
        assert pulsing.directions[key].strength == pytest.approx(direction.strength, abs=0.01)


def test_a_pulse_that_irregular_beats_spread_into_breathing_withholds_the_claim():
    beats = record(Person(fibrillation=True), rate_hz=125, seed=0)
    impulses = np.bincount((beats.beat_times * 125).astype(int), minlength=len(beats.ecg))
    rate, pulse = (np.convolve(impulses, np.hanning(size))[: len(impulses)] for size in (500, 60))
    # Breaths deepen with the heart rate, and each beat shows in the trace.
    chest = beats.breathing * (rate / rate.mean()) ** 4
    clean, pulsing = (
        rhythm_of(replace(beats, breathing=chest + size * pulse).recording()) for size in (0, 2)
    )
    assert (clean.x_to_y.reason, pulsing.x_to_y.reason) == ("accepted", "pulse")
    assert "a pulse that could not be removed" in pulsing.summary


def test_paced_breathing_gives_the_link_or_says_that_it_cannot_tell():
    assert analysed(CASES["paced"], 0).verdict == "y_to_x"
    assert analysed(CASES["paced-unrelated"], 0).summary.startswith("This recording cannot tell")


def test_what_is_inside_a_mark_changes_nothing():
    traces = volunteer(CASES["arrhythmia-pulse"], 0, 300, rate_hz=125)
    spoilt = np.array([traces.ecg, traces.breathing])
    spoilt[:, 100 * 125 : 110 * 125] = 40 * np.sin(np.arange(1250) / 9)
    clean, marked = (
        rhythm_of(Recording.from_arrays({"ECG": x, "Resp": y}, rate_hz=125), marks=[(100, 110)])
        for x, y in ((traces.ecg, traces.breathing), spoilt)
    )
    assert marked.x_to_y.null.c.tolist() == clean.x_to_y.null.c.tolist()
    assert marked.y_to_x.strength == clean.y_to_x.strength


@pytest.mark.parametrize("name", ["0104", "0121", "0123", "0322"])
def test_no_heart_drives_its_ventilator(shared, name):
    h5py = pytest.importorskip("h5py")
    with h5py.File(shared / "recordings" / "capnobase" / f"{name}_8min.mat") as file:
        ecg, capnogram = (file[f"signal/{each}/y"][()].ravel() for each in ("ecg", "co2"))
    result = rhythm_of(Recording.from_arrays({"ECG": ecg, "Resp": capnogram}, rate_hz=300))
    assert result.verdict == "y_to_x" or result.summary.startswith("This recording cannot tell")
