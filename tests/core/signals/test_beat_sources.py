"""Beats from pulse waves, pressure, lists of intervals and traces of heart period."""

from dataclasses import replace

import numpy as np
import pytest

import cdvec
from cdvec.model import spans
from cdvec.model.errors import CdvecError
from cdvec.model.marks import BeatEdits
from cdvec.model.recording import Channel
from cdvec.signals.rhythm import find_rhythm, with_beat_added, with_beat_removed
from tests.core.signals.hearts import (
    NORMAL,
    PULSE,
    beat_times,
    drawn,
    period_errors_ms,
    rhythm_of,
    with_breathing,
)
from tests.core.signals.people import NO_MARKS

BEATS = beat_times()
PULSES = {
    "ordinary": PULSE,
    "a large dicrotic wave": ((0.15, 0.05, 1), (0.42, 0.06, 0.55)),
    "upside down": [(after, width, -height) for after, width, height in PULSE],
}


@pytest.mark.parametrize("rate_hz", [25, 250])
@pytest.mark.parametrize("shape", PULSES)
def test_every_pulse_is_found_and_timed(shape, rate_hz):
    rhythm = rhythm_of(drawn(BEATS, lambda _: PULSES[shape], "PPG", rate_hz))
    assert rhythm.plausible.all()
    assert period_errors_ms(rhythm, BEATS).std() < 2


@pytest.mark.parametrize("name", ["ABP", "cardiac", "Heart"])
def test_pulses_are_found_under_other_names(name):
    rhythm = rhythm_of(drawn(BEATS, lambda _: PULSE, name))
    assert period_errors_ms(rhythm, BEATS).std() < 2


def test_noise_has_no_pulses():
    noise = np.random.default_rng(0).normal(size=12_000)
    for values in (noise, np.cumsum(noise)):
        assert len(rhythm_of(Channel.from_samples("PPG", values, 100)).beats_s) == 0


@pytest.mark.parametrize(("name", "shape"), [("PPG", PULSE), ("ECG", NORMAL)])
def test_only_a_pulse_gets_the_note_on_travel_time(name, shape):
    recording = with_breathing(drawn(BEATS, lambda _: shape, name))
    result = cdvec.analyse(recording, preset="heart-period", surrogates=0)
    ranks = {each.code: each.rank for each in result.cautions}
    assert ranks.get("travel_time") == ("note" if name == "PPG" else None)
    assert "irregular" not in ranks


@pytest.mark.parametrize(
    "heart", [drawn(BEATS, lambda _: PULSE, "PPG"), Channel.from_beat_times("RR", BEATS)]
)
def test_a_beat_can_be_removed_and_put_back(heart):
    beat_s = rhythm_of(heart).beats_s[30]
    edits = with_beat_removed(heart, NO_MARKS, BeatEdits(), beat_s)
    assert np.flatnonzero(~find_rhythm(heart, NO_MARKS, edits).plausible).tolist() == [29]
    assert with_beat_added(heart, NO_MARKS, edits, beat_s + 0.03) == BeatEdits()


def test_a_list_keeps_its_times_gaps_and_labels_and_obeys_marks():
    intervals_ms = 1000 * np.diff(BEATS, prepend=np.nan)
    intervals_ms[20] = np.nan
    ectopic = np.arange(len(BEATS)) == 50
    heart = Channel.from_beats("RR", BEATS, intervals_ms, "ms", "intervals", ectopic)
    rhythm = rhythm_of(heart, spans.as_spans([BEATS[80] - 0.1, BEATS[80] + 0.1]))
    np.testing.assert_allclose(rhythm.beats_s, np.delete(BEATS, 80))
    assert np.flatnonzero(~rhythm.unbroken).tolist() == [19, 79]
    assert np.flatnonzero(~rhythm.plausible).tolist() == [19, 49, 50, 79]


def test_a_list_of_a_rodents_intervals_is_too_fast():
    with pytest.raises(CdvecError, match="too fast"):
        cdvec.analyse(with_breathing(Channel.from_beat_times("RR", beat_times(period_s=0.17))))


def trace(values, rate_hz, unit):
    return replace(Channel.from_samples("Trace", values, rate_hz, unit), role="intervals")


@pytest.mark.parametrize("unit", ["s", "", "bpm"])
def test_a_staircase_of_heart_period_gives_back_its_periods(unit):
    periods = np.diff(BEATS)
    periods[41] = periods[40]
    ends = np.cumsum(periods)
    held = np.r_[0, periods][np.searchsorted(ends, np.arange(0, ends[-1] + 0.5, 0.1))]
    values = {"s": held, "": 1000 * held, "bpm": 60 / np.where(held > 0, held, np.inf)}[unit]
    rhythm = rhythm_of(trace(values, 10, unit))
    np.testing.assert_allclose(rhythm.beats_s, ends[1:-1], atol=0.11)
    np.testing.assert_allclose(rhythm.periods_s, periods[2:-1])


def test_a_smooth_trace_of_heart_period_keeps_its_course():
    times = np.arange(0, 120, 0.25)
    periods = 0.9 + 0.05 * np.sin(1.2 * times)
    rhythm = rhythm_of(trace(1000 * periods, 4, "ms"))
    assert len(rhythm.beats_s) == pytest.approx(120 / 0.9, abs=1.5)
    np.testing.assert_allclose(rhythm.periods_at(times)[12:-12], periods[12:-12], atol=0.002)


def test_real_pulses_agree_with_the_ecg(shared):
    recording = cdvec.read(shared / "recordings" / "mimic" / "mimic_perform_non_af_002.hea")
    pulses, complexes = (rhythm_of(channel) for channel in recording.channels[:2])
    assert len(pulses.beats_s) == pytest.approx(len(complexes.beats_s), rel=0.005)
    ends = np.searchsorted(complexes.beats_s, pulses.beats_s[pulses.kept]) - 1
    errors = pulses.periods_s[pulses.plausible] - complexes.periods_s[ends - 1]
    assert np.median(np.abs(errors)) < 0.004
