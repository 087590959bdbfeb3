"""Beats that are ectopic, notched, very uneven, very fast or dotted with gaps."""

import json

import numpy as np
import pytest

import cdvec
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import inputs_from
from cdvec.model.marks import BeatEdits
from cdvec.model.recording import Channel
from cdvec.signals.plan import make_plan
from cdvec.signals.rhythm import find_rhythm, with_beat_added
from tests.core.signals.hearts import (
    BLOCKED,
    NORMAL,
    beat_times,
    breath,
    drawn,
    period_errors_ms,
    rhythm_of,
    with_breathing,
    with_ectopics,
)
from tests.core.signals.people import NO_MARKS

BEATS = beat_times()


def analysed(heart, **choices):
    return cdvec.analyse(with_breathing(heart), preset="heart-period", surrogates=0, **choices)


def touching(numbers):
    """The intervals on both sides of these beats."""
    return sorted({each for number in numbers for each in (number - 1, number)})


def rejected(rhythm):
    return np.flatnonzero(~rhythm.plausible).tolist()


PATTERNS = {
    "bigeminy": range(40, 120, 2),
    "trigeminy": range(5, 140, 3),
    "couplets": [number for number in range(5, 140) if number % 5 < 2],
    "the majority": [number for number in range(5, 140) if number % 3],
}


@pytest.mark.parametrize("pattern", PATTERNS)
def test_frequent_ventricular_beats_are_told_by_shape_even_if_hardly_early(pattern):
    _, ecg = with_ectopics(BEATS, PATTERNS[pattern], early=0.12)
    assert rejected(rhythm_of(ecg)) == touching(PATTERNS[pattern])


@pytest.mark.parametrize("pattern", ["bigeminy", "trigeminy", "couplets"])
def test_frequent_early_beats_of_normal_shape_are_told_by_timing(pattern):
    times, _ = with_ectopics(BEATS, PATTERNS[pattern], early=0.35)
    assert rejected(rhythm_of(drawn(times, lambda _: NORMAL))) == touching(PATTERNS[pattern])


def test_a_beat_that_is_only_larger_and_early_is_rejected_in_an_uneven_rhythm():
    times, _ = with_ectopics(beat_times(jitter=0.12), [60], early=0.3)
    large = [(after, width, 2 * height) for after, width, height in NORMAL]
    assert rhythm_of(drawn(times, lambda _: NORMAL)).plausible[59:61].all()
    assert (
        not rhythm_of(drawn(times, lambda n: large if n == 60 else NORMAL)).plausible[59:61].any()
    )


def test_a_tall_t_wave_is_no_beat():
    tall = (*NORMAL[:3], (0.3, 0.05, 1.0))
    assert np.abs(period_errors_ms(rhythm_of(drawn(BEATS, lambda _: tall)), BEATS)).max() < 1


def test_a_lasting_second_shape_at_the_same_pace_is_normal_too():
    rhythm = rhythm_of(drawn(BEATS, lambda number: BLOCKED if 40 < number < 110 else NORMAL))
    assert rejected(rhythm) == touching([41, 110])
    assert np.abs(period_errors_ms(rhythm, BEATS)[rhythm.plausible]).max() < 1


def test_the_user_can_vouch_for_a_beat_that_was_rejected_for_its_shape():
    times, ecg = with_ectopics(BEATS, [50], early=0)
    assert rhythm_of(ecg).doubtful_s == pytest.approx([times[50]], abs=0.02)
    edits = with_beat_added(ecg, NO_MARKS, BeatEdits(), times[50])
    assert find_rhythm(ecg, NO_MARKS, edits).plausible.all()


def test_frequent_ectopy_is_a_caution_that_points_at_it():
    times, ecg = with_ectopics(BEATS, range(100, 140, 3))
    (caution,) = (each for each in analysed(ecg).cautions if each.code == "ectopic")
    assert caution.rank == "check"
    assert caution.time_s == pytest.approx(times[100], abs=0.05)


@pytest.mark.parametrize("first", [1, 22], ids=["throughout", "after a few normal beats"])
def test_bigeminy_is_refused_for_what_it_is(first):
    with pytest.raises(CdvecError, match="ectopic") as refusal:
        analysed(with_ectopics(BEATS, range(first, len(BEATS) - 1, 2))[1])
    assert "mark" not in str(refusal.value)


def test_many_short_marks_are_named_as_the_cause():
    with pytest.raises(CdvecError, match="marks cut it into pieces"):
        analysed(drawn(BEATS, lambda _: NORMAL), marks=[(at, at + 0.3) for at in range(2, 130, 4)])


@pytest.mark.parametrize(("swing", "per_minute"), [(0.25, 6), (0.33, 6), (0.3, 4.5), (0.15, 20)])
def test_deep_breathing_keeps_every_interval(swing, per_minute):
    times = beat_times(300, 0.9, swing, per_minute)
    assert rhythm_of(Channel.from_beat_times("RR", times)).plausible.all()


def notched(apart_s, tipping):
    def shapes(number):
        tip = tipping * breath(BEATS[number])
        return (-apart_s / 2, 0.01, 1 + tip), (apart_s / 2, 0.01, 1 - tip), (0.3, 0.05, -0.25)

    return rhythm_of(drawn(BEATS, shapes))


@pytest.mark.parametrize("apart_s", [0.03, 0.05, 0.08])
def test_a_notched_complex_is_timed_by_its_whole_shape(apart_s):
    rhythm = notched(apart_s, tipping=0.2)
    assert rhythm.plausible.all()
    assert period_errors_ms(rhythm, BEATS).std() < 0.7


def test_no_interval_is_kept_between_two_minutes_that_time_beats_differently():
    rhythm = notched(0.09, tipping=0.4)
    assert rhythm.plausible.mean() > 0.9
    assert np.abs(period_errors_ms(rhythm, BEATS)[rhythm.plausible]).max() < 9


def beating_at(per_minute):
    times = beat_times(62, 60 / per_minute)
    return times, drawn(times, lambda _: NORMAL, rate_hz=1000, stretch=min(1, 100 / per_minute))


@pytest.mark.parametrize("per_minute", [30, 220])
def test_the_stated_range_of_heart_rates_is_followed(per_minute):
    times, ecg = beating_at(per_minute)
    assert rhythm_of(ecg).plausible.all()
    assert np.abs(period_errors_ms(rhythm_of(ecg), times)).max() < 1


@pytest.mark.parametrize("per_minute", [250, 360, 650])
def test_a_faster_heart_is_refused_and_not_halved(per_minute):
    with pytest.raises(CdvecError, match=r"too fast.*30 to 230 beats a minute"):
        analysed(beating_at(per_minute)[1])


def with_gaps(samples_each):
    values = drawn(BEATS, lambda _: NORMAL).samples.copy()
    for first in range(100, len(values), 701):
        values[first : first + samples_each] = np.nan
    return Channel.from_samples("ECG", values, 250)


def test_gaps_too_short_to_hide_a_beat_are_bridged_and_noted():
    result = analysed(with_gaps(3))
    assert result.usable_seconds > 125
    assert any("gaps of at most 12 ms" in text for text in result.warnings)
    assert np.abs(period_errors_ms(rhythm_of(with_gaps(3)), BEATS)).max() < 3


def test_longer_gaps_are_not_bridged_and_are_named_as_the_cause():
    with pytest.raises(CdvecError, match="missing data cut it into pieces"):
        analysed(with_gaps(12))


@pytest.mark.parametrize(
    ("preset", "bridges"), [("waveform", True), ("paper", False), ("raw", False)]
)
def test_only_the_filtered_presets_bridge(preset, bridges):
    plan = make_plan(with_breathing(with_gaps(1)), inputs_from(preset=preset))
    assert ("missing" not in plan.excluded_seconds) == bridges


@pytest.mark.parametrize("name", ["notched-a", "ectopy-a", "slow-a", "dropouts-a", "few-periods-b"])
def test_the_collected_faults_give_their_true_beats(shared, name):
    cases = json.loads((shared / "faults" / "expected.json").read_text(encoding="utf-8"))
    (case,) = (each for each in cases if f"/{name}." in each["file"])
    truth = case["analysis"]
    rhythm = rhythm_of(cdvec.read(shared / "faults" / case["file"]).channels[0])
    assert rejected(rhythm) == touching(truth.get("ectopic", []))
    assert period_errors_ms(rhythm, truth["beats_s"])[rhythm.plausible].std() < 2


@pytest.mark.parametrize(
    ("file", "cause"),
    [("hidden-cause/few-periods-a.edf", "look ectopic"), ("rodent/rodent-a.edf", "too fast")],
)
def test_the_collected_faults_are_refused_for_their_true_cause(shared, file, cause):
    with pytest.raises(CdvecError, match=cause):
        cdvec.analyse(cdvec.read(shared / "faults" / file), preset="heart-period")


def test_real_ventricular_beats_go_and_normal_intervals_stay(shared):
    import wfdb

    path = shared / "recordings" / "mitdb" / "119"
    labels = wfdb.rdann(str(path), "atr")
    is_beat = np.isin(labels.symbol, ["N", "V"])
    times, is_normal = labels.sample[is_beat] / 360, np.array(labels.symbol)[is_beat] == "N"
    rhythm = rhythm_of(cdvec.read(path.with_suffix(".hea")).channels[0])
    kept = rhythm.kept[np.abs(rhythm.beats_s - times[:, None]).argmin(axis=1)]
    assert kept[~is_normal].mean() < 0.02
    assert kept[1:][is_normal[1:] & is_normal[:-1]].mean() > 0.98
