import numpy as np
import pytest

import cdvec
from cdvec.model.recording import Channel
from cdvec.signals.recognition import role_from_signal, suggested_role
from tests.core.signals.hearts import PULSE, beat_times, drawn
from tests.core.signals.people import person


def looks(values, rate_hz, unit=""):
    return role_from_signal(Channel.from_samples("1", values, rate_hz, unit))


@pytest.mark.parametrize("physiology", [{}, {"fibrillation": True}, {"beats_per_minute": 160}])
def test_an_ecg_and_breathing_are_recognised_either_way_up(physiology):
    traces = person(**physiology)
    for sign in (1, -1):
        assert looks(sign * traces.ecg, 250) == "ecg"
        assert looks(sign * traces.breathing, 250) == "breathing"


def test_only_its_unit_makes_a_pulse_wave_a_pressure():
    wave = 80 + 40 * drawn(beat_times(), lambda _: PULSE).samples
    assert (looks(wave, 250), looks(wave, 250, "mmHg")) == ("pulse", "pressure")


@pytest.mark.parametrize("rate_hz", [0.5, 2, 3, 25, 250])
def test_noise_and_nothing_have_no_role(rate_hz):
    count = round(300 * rate_hz)
    noise = np.random.default_rng(0).normal(size=count)
    for values in (noise, np.zeros(count), np.full(count, np.nan)):
        assert looks(values, rate_hz) == "other"
    # A random walk can pass for breathing, but never for a heart.
    assert looks(np.cumsum(noise), rate_hz) in ("other", "breathing")


def test_an_infants_quick_breathing_is_no_pulse():
    assert looks(np.sin(2 * np.pi * 0.9 * np.arange(6000) / 50), 50) == "other"


def test_a_name_comes_before_the_look():
    assert suggested_role(Channel.from_samples("Resp", person().ecg, 250)) == "breathing"


@pytest.mark.parametrize(
    ("file", "roles"),
    [
        ("mimic/mimic_perform_af_008.hea", ["pulse", "ecg", "breathing"]),
        ("pressure/9.hea", ["ecg", "ecg", "pressure", "breathing"]),
    ],
)
def test_real_signals_are_recognised(shared, file, roles):
    channels = cdvec.read(shared / "recordings" / file).channels
    assert [role_from_signal(channel) for channel in channels] == roles
