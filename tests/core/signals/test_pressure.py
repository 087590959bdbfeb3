from dataclasses import replace

import numpy as np
import pytest

from cdvec import analyse, read
from cdvec.model import spans
from cdvec.model.errors import CdvecError
from cdvec.model.marks import spans_of
from cdvec.model.presets import HEART_PERIOD
from cdvec.model.recording import Channel, Recording
from cdvec.signals.artefacts import suggest_marks
from cdvec.signals.pair import Pair
from cdvec.signals.pressure import find_systoles
from cdvec.signals.rhythm import Rhythm
from cdvec.systems.pressure import common_driver, pressure_wave
from tests.core.signals.people import NO_MARKS

TIME = np.arange(120 * 250) / 250
BEATS = np.arange(0.5, 119, 0.8)
SYSTOLIC = 120 + np.random.default_rng(0).normal(0, 4, len(BEATS))
RHYTHM = Rhythm(BEATS, *np.ones((2, len(BEATS) - 1), dtype=bool), 0, 120)
WAVE = pressure_wave(TIME, BEATS, SYSTOLIC)
ARTEFACTS = [
    ("Flush", 3, [300]),
    ("Flush", 0.4, [280]),
    ("Calibration", 10, [0]),
    ("Calibration", 2.4, [85, 92, 99]),
    ("Flat line", 12, [95]),
]


def pressure(samples):
    return Channel.from_samples("ABP", samples, 250, "mmHg")


def with_levels(samples, seconds, levels):
    """The wave with noisy steps in its place from 60 s."""
    steps = np.repeat(levels, round(seconds * 250 / len(levels)))
    changed = samples.copy()
    changed[15_000:][: len(steps)] = steps + np.random.default_rng(1).normal(0, 0.3, len(steps))
    return changed


def suggested(channel):
    return suggest_marks(Pair(channel, channel), NO_MARKS)


@pytest.mark.parametrize("delay_s", [0, 0.26, -0.2], ids=["usual", "beat at the peak", "late"])
def test_each_beat_gives_its_own_peak(delay_s):
    found = find_systoles(pressure(WAVE), replace(RHYTHM, beats_s=BEATS + delay_s), NO_MARKS)
    np.testing.assert_allclose(found.values, SYSTOLIC[:-1], atol=0.1)
    np.testing.assert_allclose(found.times_s, BEATS[:-1] + 0.26, atol=0.01)


def test_a_held_systolic_reading_is_taken_as_it_is():
    held = SYSTOLIC[np.maximum(np.searchsorted(BEATS + 0.3, TIME) - 1, 0)]
    np.testing.assert_allclose(
        find_systoles(pressure(held), RHYTHM, NO_MARKS).values, SYSTOLIC[:-1]
    )


def test_a_table_gives_its_own_values_outside_marks():
    table = Channel.from_beats("SAP", BEATS, SYSTOLIC, "mmHg", "pressure")
    found = find_systoles(table, RHYTHM, spans.as_spans([20, 30]))
    expected = np.where((BEATS > 20) & (BEATS < 30), np.nan, SYSTOLIC)
    np.testing.assert_array_equal(found.values, expected)


def test_a_wave_with_its_peaks_cut_off_is_refused():
    with pytest.raises(CdvecError, match="cut off"):
        find_systoles(pressure(np.minimum(WAVE, 100)), RHYTHM, NO_MARKS).at(TIME)


@pytest.mark.parametrize(("cause", "seconds", "levels"), ARTEFACTS)
def test_artefacts_of_pressure_are_suggested_and_named(cause, seconds, levels):
    (mark,) = suggested(pressure(with_levels(WAVE, seconds, levels)))
    assert mark.reason == f"{cause} in ABP"
    assert 58 < mark.start_s <= 60 < 60 + seconds <= mark.end_s < 62 + seconds


def test_an_unmarked_flush_is_left_out_of_an_analysis():
    ecg, _, wave = common_driver(seconds=180).channels
    flushed = Recording((ecg, pressure(with_levels(wave.samples, 10, [300]))))
    unmarked, marked = (
        analyse(flushed, y="ABP", preset="heart-period", surrogates=0, marks=marks)
        for marks in ([], [(60, 70)])
    )
    assert unmarked.names.y == "Systolic pressure"
    assert unmarked.excluded_seconds["implausible"] > 10
    assert unmarked.y_to_x.c == pytest.approx(marked.y_to_x.c, abs=0.01)


def test_artefacts_put_into_real_pressure_waves_are_found(shared):
    headers = sorted((shared / "recordings" / "pressure").glob("*.hea"))
    waves = [read(header).channels[2].samples[: 290 * 250] for header in headers]
    assert sum(spans.total(spans_of(suggested(pressure(wave)))) for wave in waves) < 5
    for wave in waves:
        for _, seconds, levels in ARTEFACTS:
            marks = suggested(pressure(with_levels(wave, seconds, levels)))
            assert any(mark.start_s <= 60 and mark.end_s >= 60 + seconds for mark in marks)


def test_a_real_rise_in_pressure_is_no_artefact():
    assert suggested(pressure(WAVE + 40 * np.exp(-(((TIME - 60) / 8) ** 2)))) == ()


def test_values_that_a_monitor_repeats_are_a_calibration():
    values = SYSTOLIC.copy()
    values[50:54] = values[50]
    (mark,) = suggested(Channel.from_beats("SAP", BEATS, values, "mmHg", "pressure"))
    assert mark.reason == "Calibration in SAP"
    assert (mark.start_s, mark.end_s) == pytest.approx(BEATS[[50, 53]], abs=0.3)


def test_the_swings_of_another_signal_are_no_artefact():
    responses = sum(np.exp(-(((TIME - at) / 1.5) ** 2)) for at in (30, 95))
    level = 4 + responses + np.random.default_rng(2).normal(0, 0.002, len(TIME))
    assert suggested(Channel.from_samples("EDA", level, 250)) == ()


def test_the_high_pass_goes_wherever_it_would_hide_pressure():
    for preparation in HEART_PERIOD.preparations("ecg", "pressure"):
        assert preparation.is_detrended
        assert preparation.band.high_pass_hz is None
    systolic, breathing = HEART_PERIOD.preparations("pressure", "breathing")
    assert (systolic.quantity, systolic.band.high_pass_hz) == ("systolic", None)
    assert breathing.band.high_pass_hz == 0.05
