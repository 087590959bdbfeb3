from dataclasses import replace

import pytest

from cdvec.model.marks import Mark, Period
from cdvec.model.recipe import Band, Preparation
from cdvec.model.result import Names
from cdvec.model.sentences import BREATHING, RHYTHM, SYSTOLIC
from cdvec.model.settings import Settings
from cdvec.study.cohort.design import design_of
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.model import Entry, Source, Study
from cdvec.study.outcomes import Extent, Outcome
from tests.core.study.cohort.builders import NAMES, analysed, measured, person

PERIODS = (Period(0, 600, "Rest"), Period(600, 900, "Tilt"))


@pytest.fixture
def with_lengths(tmp_path):
    def make(**lengths):
        entries = [person(code, tmp_path) for code in lengths]
        return measured(entries, lambda part: lengths[part.entry.participant])

    return make


def limits(study):
    return [member.cut.inputs.settings.segment_limit for member in design_of(study).members]


def states(study):
    return [row.state for row in cohort_of(study).rows]


def test_all_are_cut_to_the_shortest_and_the_loss_is_told(with_lengths):
    study = with_lengths(a=1000, b=960, c=1100)
    assert limits(study) == [960, None, 960]
    cohort = cohort_of(study)
    assert cohort.warnings == ()
    assert cohort.lengths[0].sentence == (
        "c is from each recording's first 16 min of usable data (960 segments), "
        "which leaves out 3 min in all (5.9 %)."
    )


def test_a_recording_that_shortens_the_others_is_named(with_lengths):
    study = with_lengths(a=1200, b=720, c=1200)
    assert limits(study) == [720, None, 720]
    (warning,) = cohort_of(study).warnings
    assert "“b” has only 12 min" in warning
    assert "median of 20 min" in warning


@pytest.mark.parametrize("others", [{"a": 1200}, {"a": 1200, "c": 1200}])
def test_a_far_shorter_recording_shortens_nobody_and_counts_by_its_strength(with_lengths, others):
    study = analysed(with_lengths(b=120, **others), lambda part: 0.1)
    assert set(limits(study)) == {None}
    cohort = cohort_of(study)
    assert "“b” with 2 min" in cohort.warnings[0]
    assert [row.is_compared for row in cohort.rows] == [False] + [True] * len(others)
    assert cohort.rows[0].state == "analysed"
    assert cohort.rows[0].is_counted
    assert cohort.rows[0].control
    assert all(row.partner is None or row.partner.participant != "b" for row in cohort.rows)


def test_without_equal_length_nothing_is_cut_and_the_difference_is_warned_of(with_lengths):
    study = replace(with_lengths(a=1200, b=120), equal_length=False)
    assert limits(study) == [None, None]
    assert "c grows with length" in cohort_of(study).warnings[0]


def test_periods_share_one_length_even_if_one_kind_is_short_by_design(tmp_path):
    entries = [person(code, tmp_path, periods=PERIODS) for code in "abc"]
    lengths = {None: 2000, "rest": 1000, "tilt": 250}
    study = measured(entries, lambda part: lengths[part.occasion])
    assert limits(study) == [None, 250, None] * 3
    assert not any(member.is_too_short for member in design_of(study).members)


def test_a_recording_that_calls_for_another_preset_fails_its_row(with_lengths):
    study = with_lengths(a=1000, b=600, c=1000)
    odd = study.entries[1].id
    extent = study.outcomes_of(odd)["extent"]
    study = study.with_outcomes(
        odd, extent=replace(extent, value=replace(extent.value, preset="raw"))
    )
    assert states(study) == ["new", "failed", "new"]
    assert "one preset for all" in cohort_of(study).rows[1].error
    assert limits(study) == [None] * 3


@pytest.mark.parametrize(("preset", "limit"), [(None, None), ("heart-period", 900)])
def test_the_rhythm_is_cut_only_under_a_chosen_preset(tmp_path, preset, limit):
    study = Study((person("a", tmp_path), person("b", tmp_path)), Settings(preset))
    for entry, segments in zip(study.entries, (1200, 900), strict=True):
        extent = Extent(segments, segments / 4, "heart-period", NAMES)
        keys = entry.recording_key, entry.inputs(study.settings).key
        study = study.with_outcomes(entry.id, extent=Outcome(*keys, extent))
    assert limits(study) == [limit, None]


@pytest.mark.parametrize(
    ("odd", "cause"),
    [
        (Names(RHYTHM, SYSTOLIC), "pairs Heart rhythm with Systolic pressure"),
        (Names(RHYTHM, BREATHING, given=SYSTOLIC), "allows for Systolic pressure"),
    ],
)
def test_other_signals_than_the_rest_have_are_not_pooled(tmp_path, odd, cause):
    entries, usual = [person(code, tmp_path) for code in "abc"], Names(RHYTHM, BREATHING)
    study = measured(entries, names=lambda part: odd if part.entry is entries[0] else usual)
    assert states(study) == ["failed", "new", "new"]
    assert cause in cohort_of(study).rows[0].error


def test_a_recording_without_known_breathing_is_named(with_lengths):
    study = analysed(with_lengths(a=1000, b=1000), lambda part: 0.1)
    outcome = study.outcomes_of(study.entries[1].id)["cohort"]
    outcome = replace(outcome, value=replace(outcome.value, names=Names("ECG", "EDA")))
    (warning,) = cohort_of(study.with_outcomes(study.entries[1].id, cohort=outcome)).warnings
    assert "No channel of “b” was recognised as breathing" in warning


def test_reversed_channels_fail_rather_than_swap_the_directions(tmp_path):
    entries = [person(code, tmp_path) for code in "abc"]
    reverse = Names(NAMES.y, NAMES.x)
    study = measured(entries, names=lambda part: reverse if part.entry is entries[0] else NAMES)
    assert states(study) == ["failed", "new", "new"]


def test_the_control_is_never_the_same_person_nor_another_period(tmp_path):
    entries = [
        person("a1", tmp_path, participant="A", periods=PERIODS),
        person("a2", tmp_path, participant=" a"),
        person("b", tmp_path, periods=PERIODS[:1]),
    ]
    partners = [row.partner for row in cohort_of(measured(entries)).rows]
    first, _, other = entries
    assert partners == [other, other, None, other, first, first]


def test_a_new_mark_makes_the_row_and_the_controls_that_use_it_stale(with_lengths):
    study = analysed(with_lengths(a=1000, b=1000, c=1000), lambda part: 0.1)
    assert cohort_of(study).is_complete
    study = study.with_entry(study.entries[1].id, marks=(Mark(1, 2),))
    cohort = cohort_of(study)
    assert states(study) == ["analysed", "stale", "analysed"]
    assert cohort.rows[1].result is None
    assert [row.control is not None for row in cohort.rows] == [False, False, True]
    assert not cohort.is_complete


def test_a_new_common_length_keeps_the_strengths_and_asks_for_c_again(with_lengths):
    study = analysed(with_lengths(a=1000, b=900, c=1000), lambda part: 0.1)
    cohort = cohort_of(replace(study, entries=study.entries[::2]))
    for row in cohort.rows:
        assert (row.state, row.is_counted, row.is_compared) == ("analysed", True, False)
        assert "not yet at the common length" in row.warnings[0]
    assert not cohort.is_complete


def test_a_recordings_own_stretch_leaves_the_others_current(with_lengths):
    study = analysed(with_lengths(a=1000, b=1000), lambda part: 0.1)
    study = study.with_entry(study.entries[0].id, start_s=60)
    assert states(study) == ["stale", "analysed"]
    stretches = [
        entry.inputs(Settings(start_s=5, duration_s=90)).settings for entry in study.entries
    ]
    assert [(each.start_s, each.duration_s) for each in stretches] == [(60, 90), (5, 90)]


def test_a_result_from_other_filters_is_older_and_not_counted_beside_newer_ones(with_lengths):
    study = analysed(with_lengths(a=1000, b=1000), lambda part: 0.1)
    outcome = study.outcomes_of(study.entries[0].id)["cohort"]
    recipe = replace(outcome.value.recipe, x_preparation=Preparation("ecg", band=Band(0.3)))
    outcome = replace(outcome, value=replace(outcome.value, recipe=recipe))
    cohort = cohort_of(study.with_outcomes(study.entries[0].id, cohort=outcome))
    older, newer = cohort.rows
    assert (older.state, older.result, older.control) == ("older", outcome.value, None)
    assert (older.is_counted, older.adjusted_p, newer.is_counted) == (False, {}, True)
    assert "1 result was made by an older method, and not counted" in cohort.warnings[0]
    assert (cohort.has_older, cohort.is_older_method, cohort.is_complete) == (True, False, False)


def test_naming_grouping_and_reviewing_make_nothing_stale(with_lengths):
    study = analysed(with_lengths(a=1000, b=900), lambda part: 0.1)
    study = study.with_entry(study.entries[0].id, participant="P1", group="g", reviewed=True)
    assert cohort_of(study).is_complete


def test_p_is_adjusted_across_recordings_within_each_period(tmp_path):
    p_values = {"a": 0.01, "b": 0.04, "c": 0.03, "d": 0.5}
    entries = [person(code, tmp_path, periods=PERIODS[: code == "b"]) for code in p_values]
    study = analysed(
        measured(entries), lambda _: 0.1, lambda part: p_values[part.entry.participant]
    )
    adjusted = [row.adjusted_p["y_to_x"] for row in cohort_of(study).rows]
    assert adjusted == pytest.approx([0.04, 0.16 / 3, 0.04, 0.16 / 3, 0.5])


def test_copies_and_examples_among_people_are_warned_of(tmp_path):
    original = person("a", tmp_path)
    copy = person("b", tmp_path, sources=original.sources)
    example = Entry((Source(None, example="demo"),))
    copies, simulated = cohort_of(Study((original, copy, example))).warnings
    assert "“a”, “b” hold the very same data" in copies
    assert "“demo”" in simulated
