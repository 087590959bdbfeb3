import numpy as np
import pytest

from cdvec.model import spans
from cdvec.model.recording import Channel
from cdvec.signals.breaths import find_breaths
from tests.core.signals.people import NO_MARKS, person

RATE_HZ = 100
TIME = np.arange(120 * RATE_HZ) / RATE_HZ
# Breaths of 5 s that start at 1 s, 6 s and so on: 1.5 s in, 2 s out and a rest.
VOLUME = (1 - np.cos(np.pi * np.interp((TIME - 1) % 5, [0, 1.5, 3.5], [0, 1, 2]))) / 2


def breaths_in(samples, name="Resp", rate_hz=RATE_HZ, marked=NO_MARKS):
    return find_breaths(Channel.from_samples(name, samples, rate_hz), spans.as_spans(marked))


@pytest.mark.parametrize(
    ("name", "samples", "sensor"),
    [
        ("Belt", VOLUME, "rising"),
        ("Belt", 9 - 1e-6 * VOLUME, "falling"),
        ("Belt", VOLUME + TIME / 20 + 0.1 * np.sin(2 * np.pi * 1.2 * TIME), "rising"),
        ("Belt", np.minimum(VOLUME, 0.9), "rising"),
        ("CO2", 5 * (1 - VOLUME), "falling"),
        ("Airflow", np.gradient(VOLUME), "flow"),
        ("Airflow", -np.gradient(VOLUME), "flow"),
    ],
    ids=["belt", "upside down", "drift and pulse", "clipped", "capnogram", "flow", "reversed flow"],
)
def test_breathing_in_and_out_are_found_whatever_the_sensor(name, samples, sensor):
    breaths = breaths_in(samples, name)
    assert breaths.sensor == sensor
    assert len(breaths.in_s) >= 21
    np.testing.assert_allclose(breaths.in_s % 5, 1, atol=0.45)
    np.testing.assert_allclose(breaths.out_s % 5, 2.5, atol=0.45)


@pytest.mark.parametrize("per_minute", [4, 14, 70])
@pytest.mark.parametrize("rate_hz", [4, 250])
def test_slow_and_fast_breathing_is_counted(per_minute, rate_hz):
    time = np.arange(240 * rate_hz) / rate_hz
    breaths = breaths_in(np.sin(2 * np.pi * per_minute / 60 * time), rate_hz=rate_hz)
    assert 60 / breaths.durations_s.mean() == pytest.approx(per_minute, rel=0.01)


def test_what_lies_in_a_mark_has_no_effect_and_no_breath_touches_it():
    clean = person().breathing
    spoilt = np.where((np.arange(len(clean)) // 250) // 10 == 6, 500.0, clean)
    first, second = (breaths_in(each, rate_hz=250, marked=[60, 70]) for each in (clean, spoilt))
    np.testing.assert_array_equal(first.in_s, second.in_s)
    assert ((first.end_s < 60) | (first.in_s > 70)).all()
    assert len(first.in_s) > 30


def test_a_long_pause_is_no_breath():
    ripple = 0.01 * np.sin(2 * np.pi * 0.4 * TIME)
    breaths = breaths_in(np.where((TIME > 41) & (TIME < 81), 0, VOLUME) + ripple)
    np.testing.assert_allclose(breaths.durations_s, 5, atol=0.3)


@pytest.mark.parametrize(
    "samples", [[], [1.0], np.ones(5000), np.full(5000, np.nan), np.arange(5000.0)]
)
def test_a_trace_without_breaths_has_none(samples):
    assert len(breaths_in(samples).in_s) == 0
