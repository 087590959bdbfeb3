import numpy as np
import pytest

from benchmarks.physiology import against_rater
from cdvec import analyse
from cdvec.analysis.physiology import measure_physiology
from cdvec.model.marks import BeatEdits
from cdvec.model.physiology import MEASURES
from cdvec.model.recording import Channel
from cdvec.reports.physiology_methods import physiology_methods
from cdvec.signals.breaths import find_breaths
from cdvec.signals.rhythm import Rhythm
from tests.core.samples import coupled, recording_of
from tests.core.signals.people import NO_MARKS, noise, person, spoilt

QUICK = {"preset": "heart-period", "surrogates": 0}


def rhythm(seconds=300, period_s=0.5, hf_ms=30, lf_ms=20, left_out=slice(0), jitter_ms=0):
    """The period is shortest at 2 s, 6 s and so on, where `breaths` turn to breathing out."""
    beats, random = [0.0], np.random.default_rng(0)
    while (middle := beats[-1] + period_s / 2) < seconds:
        waves = hf_ms * np.cos(np.pi * middle / 2) + lf_ms * np.sin(2 * np.pi * 0.09 * middle)
        beats.append(beats[-1] + period_s + (waves + random.normal(0, jitter_ms)) / 1000)
    unbroken = np.ones(len(beats) - 1, dtype=bool)
    plausible = unbroken.copy()
    plausible[left_out] = False
    return Rhythm(np.array(beats), unbroken, plausible, 0, seconds)


def breaths(seconds=300, hertz=0.25, sign=1, trace=None):
    wave = -sign * np.cos(2 * np.pi * hertz * np.arange(seconds * 25) / 25)
    return find_breaths(
        Channel.from_samples("Resp", wave if trace is None else trace, 25), NO_MARKS
    )


def measured(heart, breathing=None, **edits):
    found = measure_physiology(heart, breathing, BeatEdits(**edits))
    assert found.reasons.keys() == {name for name in MEASURES if getattr(found, name) is None}
    return found


def test_known_waves_give_their_own_size():
    found = measured(rhythm(), breaths())
    assert found.heart_rate_bpm == pytest.approx(120, rel=0.01)
    assert found.sdnn_ms == pytest.approx(np.sqrt((30**2 + 20**2) / 2), rel=0.02)
    assert (found.lf_ms2, found.hf_ms2) == pytest.approx((20**2 / 2, 30**2 / 2), rel=0.03)
    assert found.breathing_rate_per_min == pytest.approx(15, rel=0.005)
    assert found.coherence > 0.98
    assert measured(rhythm(lf_ms=0), breaths()).resphrv_ms == pytest.approx(60, rel=0.06)


def test_the_phase_curve_dips_where_breathing_in_ends():
    curve = measured(rhythm(), breaths()).phase_curve
    assert curve.breathing_out_degrees == pytest.approx(180, abs=5)
    expected = 30 * np.cos(np.radians(curve.phase_degrees))
    np.testing.assert_allclose(curve.mean_ms, expected, atol=4)
    assert np.less(curve.low_ms, curve.mean_ms).all()
    assert np.less(curve.mean_ms, curve.high_ms).all()


def test_no_number_depends_on_which_way_up_the_belt_is():
    upright, inverted = (measured(rhythm(), breaths(sign=sign)) for sign in (1, -1))
    for name in MEASURES:
        assert getattr(inverted, name) == pytest.approx(getattr(upright, name), rel=0.02)


def test_rmssd_never_spans_an_interval_that_is_left_out():
    periods = np.tile(np.r_[np.full(9, 0.8), 0.3, np.full(9, 0.9), 0.3], 10)
    heart = Rhythm(np.r_[0, np.cumsum(periods)], periods > 0, periods > 0.5, 0, 200)
    found = measured(heart)
    assert found.rmssd_ms == pytest.approx(0, abs=1e-6)
    assert found.sdnn_ms == pytest.approx(50, rel=0.01)
    assert found.beats_left_out_percent == pytest.approx(10)


def test_gaps_do_not_lower_the_power():
    found = measured(rhythm(left_out=np.arange(600)[np.arange(600) % 100 < 10]))
    assert (found.lf_ms2, found.hf_ms2) == pytest.approx((200, 450), rel=0.15)


def test_a_moved_beat_is_one_edit_and_edits_elsewhere_are_none():
    heart = rhythm()
    found = measured(heart, added=(10.0, 50.0, 900.0), removed=(10.1, 70.0))
    assert found.beats_edited_percent == pytest.approx(300 / len(heart.beats_s))


@pytest.mark.parametrize(
    ("heart", "breathing", "name", "reason"),
    [
        (rhythm(3), None, "heart_rate_bpm", "Fewer than 10"),
        (
            rhythm(left_out=rhythm(hf_ms=90).periods_s > 0.5, hf_ms=90),
            None,
            "heart_rate_bpm",
            "left",
        ),
        (rhythm(90), None, "lf_ms2", "120 s"),
        (rhythm(45), None, "hf_ms2", "60 s"),
        (rhythm(120), breaths(120), "coherence", "180 s"),
        (rhythm(left_out=slice(0, None, 3)), None, "sdnn_ms", "left out"),
        (rhythm(period_s=0.8, jitter_ms=150), None, "rmssd_ms", "fibrillation"),
        (rhythm(), None, "resphrv_ms", "breathing"),
        (None, breaths(), "resphrv_ms", "heartbeats"),
        (rhythm(hf_ms=0, jitter_ms=5), breaths(), "resphrv_ms", "does not measurably follow"),
        (rhythm(period_s=1), breaths(hertz=0.6), "coherence", "twice a breath"),
        (rhythm(), breaths(hertz=2), "breathing_rate_per_min", "pulse"),
        (
            None,
            breaths(trace=np.random.default_rng(1).normal(size=7500).cumsum()),
            "breathing_rate_per_min",
            "noise",
        ),
    ],
)
def test_what_the_data_cannot_support_is_blank_with_the_reason(heart, breathing, name, reason):
    assert reason in measured(heart, breathing).reasons[name]


def test_an_analysis_uses_its_own_stretch_and_marks():
    traces = person(300)
    choices = QUICK | {"start_s": 30, "duration_s": 240, "marks": [(100, 110)]}
    clean, noisy = (
        analyse(each.recording(), **choices)
        for each in (traces, spoilt(traces, "ecg", 100, 110, noise(5)))
    )
    assert clean.physiology == noisy.physiology
    beats = traces.beat_times[(traces.beat_times > 30) & (traces.beat_times < 270)]
    periods = np.diff(beats)[(beats[1:] < 100) | (beats[:-1] > 110)]
    assert clean.physiology.sdnn_ms == pytest.approx(1000 * periods.std(ddof=1), rel=0.01)
    assert "RespHRV" in physiology_methods([clean])[0]


@pytest.mark.parametrize(("per_minute", "is_outside"), [(6, True), (15, False), (28, True)])
def test_breathing_outside_hf_gets_a_caution(per_minute, is_outside):
    result = analyse(person(breaths_per_minute=per_minute).recording(), **QUICK)
    assert ("breathing_outside_hf" in [each.code for each in result.cautions]) == is_outside


def test_other_signals_have_no_physiology():
    x, y = coupled(1000)
    result = analyse(recording_of(x=x, y=y), surrogates=0)
    assert result.physiology is None
    assert physiology_methods([result]) == []


def test_agreement_with_capnobases_rater(shared):
    pairs = against_rater(shared / "recordings")
    limits = {"heart_rate_bpm": 0.005, "sdnn_ms": 0.05, "breathing_rate_per_min": 0.03}
    for name, limit in limits.items():
        errors = [abs((ours or 0) / theirs - 1) for ours, theirs in pairs[name]]
        assert np.median(errors) < limit
