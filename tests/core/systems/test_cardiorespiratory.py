from dataclasses import replace

import numpy as np
import pytest

from cdvec.systems import simulate
from cdvec.systems.cardiorespiratory import Person, record

NO_LINKS = Person(sinus_arrhythmia=False, amplitude_modulation=False)


def at_beats(traces, signal, delay_s=0.0):
    return np.interp((traces.beat_times + delay_s) * traces.rate_hz, range(len(signal)), signal)


def rate_follows_breathing(traces):
    breathing = at_beats(traces, traces.breathing)
    return abs(np.corrcoef(np.diff(traces.beat_times), breathing[:-1])[0, 1]) > 0.3


def height_follows_breathing(traces):
    heights = at_beats(traces, traces.ecg)
    return abs(np.corrcoef(heights, at_beats(traces, traces.breathing))[0, 1]) > 0.3


def breathing_shows_a_pulse(traces):
    crest, before = (at_beats(traces, traces.breathing, delay) for delay in (0.22, 0.0))
    return np.mean(crest - before) > 0.1


@pytest.mark.parametrize(
    ("switch", "expected"),
    [
        ("sinus_arrhythmia", (True, False, False)),
        ("amplitude_modulation", (False, True, False)),
        ("pulse", (False, False, True)),
    ],
)
def test_each_switch_makes_its_own_link_and_no_other(switch, expected):
    traces = record(replace(NO_LINKS, coupling=3, **{switch: True}))
    signs = rate_follows_breathing, height_follows_breathing, breathing_shows_a_pulse
    assert tuple(sign(traces) for sign in signs) == expected


def test_without_coupling_neither_signal_knows_of_the_other():
    person = Person(coupling=0)
    usual = record(person, 60)
    other_lungs = record(replace(person, breaths_per_minute=8), 60)
    other_heart = record(replace(person, beats_per_minute=90), 60)
    assert np.array_equal(usual.ecg, other_lungs.ecg)
    assert np.array_equal(usual.breathing, other_heart.breathing)


@pytest.mark.parametrize("fibrillation", [False, True])
@pytest.mark.parametrize("beats_per_minute", [45, 66, 150])
def test_beat_times_are_all_the_r_peaks(beats_per_minute, fibrillation):
    person = Person(beats_per_minute=beats_per_minute, fibrillation=fibrillation)
    traces = record(replace(person, amplitude_modulation=False), 120, rate_hz=1000, noise=0)
    inner = traces.ecg[1:-1]
    tops = (inner > 0.7) & (inner > traces.ecg[:-2]) & (inner >= traces.ecg[2:])
    np.testing.assert_allclose((np.flatnonzero(tops) + 1) / 1000, traces.beat_times, atol=0.002)
    assert len(traces.beat_times) == pytest.approx(2 * beats_per_minute, rel=0.06)


def test_fibrillation_is_irregular_and_deaf_to_breathing():
    traces = record(Person(coupling=5, fibrillation=True))
    intervals = np.diff(traces.beat_times)
    assert intervals.std() / intervals.mean() > 0.18
    assert not rate_follows_breathing(traces)


@pytest.mark.parametrize(("variability", "low", "high"), [(0, 0, 0.005), (0.2, 0.1, 0.3)])
def test_breathing_is_paced_or_natural(variability, low, high):
    person = Person(breaths_per_minute=12, breathing_variability=variability)
    inhaled = record(person, noise=0).breathing > 0
    lengths = np.diff(np.flatnonzero(inhaled[1:] & ~inhaled[:-1])) / 250
    assert lengths.mean() == pytest.approx(5, rel=0.08)
    assert low <= lengths.std() / lengths.mean() < high


def test_simulate_passes_on_the_switches():
    switches = {"sinus_arrhythmia": False, "amplitude_modulation": False, "pulse": True}
    ecg, breathing = simulate("cardiorespiratory", samples=2500, **switches).channels
    expected = record(Person(**switches), 10)
    assert (ecg.name, ecg.unit, ecg.rate_hz, breathing.name) == ("ECG", "mV", 250, "Breathing")
    assert np.array_equal(ecg.samples, expected.ecg)
    assert np.array_equal(breathing.samples, expected.breathing)
