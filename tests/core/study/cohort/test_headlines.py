from dataclasses import replace

import pytest

from cdvec.model.marks import Period
from cdvec.model.result import Caution, Names
from cdvec.model.sentences import BREATHING, SHAPE
from cdvec.study.cohort.concerns import concerns
from cdvec.study.cohort.headlines import headlines, in_lines
from cdvec.study.cohort.problems import problems_in
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.cohort.summary import summarise
from tests.core.study.cohort.builders import analysed, measured, person

CLIPPED = Caution("clipping", "Breathing is clipped 60 % of the time. Lower the gain.", "check", 12)


def two_groups(folder, **changes):
    """Seven people in each, whose rhythm is weaker in “af” and whose shape is stronger there.

    `changes` maps a participant's code to a function that changes their result.
    """
    entries = [person(f"p{at}", folder, group="af" if at < 7 else "sinus") for at in range(14)]

    def place(part):
        return int(part.entry.participant[1:])

    study = measured(entries, names=lambda _: Names(SHAPE, BREATHING))
    study = analysed(
        study, lambda part: 1 - place(part) / 20, rhythm=lambda part: 0.01 + place(part) / 100
    )
    cohort = cohort_of(study)
    rows = (
        replace(row, result=changes.get(row.entry.participant, lambda same: same)(row.result))
        for row in cohort.rows
    )
    return summarise(replace(cohort, rows=tuple(rows)))


def with_verdict(verdict):
    return lambda result: replace(result, rhythm=replace(result.rhythm, verdict=verdict))


def clipped(result):
    return replace(result, cautions=(CLIPPED,), rhythm=replace(result.rhythm, cautions=(CLIPPED,)))


def test_the_rhythm_leads_and_groups_are_never_pooled(tmp_path):
    summary = two_groups(tmp_path, **{f"p{at}": with_verdict("none") for at in range(6)})
    assert [each.text for each in headlines(summary)] == [
        "Breathing → Heart rhythm: strength is lower in “af” than in “sinus”.",
        "Breathing drives the heart's rhythm in 7 of 7 recordings in “sinus” and 1 of 7 in “af”.",
    ]
    assert all(each.within for each in summary.comparisons if each.kind == "control")
    assert next(in_lines(summary)).startswith(headlines(summary)[0].text)


def test_the_shape_never_drives_the_heart(tmp_path):
    summary = two_groups(tmp_path)
    difference, count = headlines(summary, "Breathing ↔ ECG shape")
    assert difference.text == "Breathing → ECG shape: strength is higher in “af” than in “sinus”."
    assert count.text.startswith("Breathing shows in the ECG's shape in 7 of 7")


def test_a_count_that_chance_could_give_claims_no_drive(tmp_path):
    summary = two_groups(tmp_path, **{f"p{at}": with_verdict("none") for at in range(1, 14)})
    assert headlines(summary)[-1].text.startswith("Breathing → Heart rhythm was accepted in 1 of 7")


def test_a_direction_that_the_verdicts_do_not_bear_out_is_called_a_possible_echo(tmp_path):
    summary = two_groups(tmp_path)
    for test in summary.comparisons_of(summary.variables[1]):
        assert test.finding.endswith("but that may only echo the opposite link.")
    assert not any(each.may_be_echo for each in summary.comparisons_of(summary.variables[0]))
    both = two_groups(tmp_path, **{f"p{at}": with_verdict("both") for at in range(14)})
    assert not any(each.may_be_echo for each in both.comparisons_of(both.variables[1]))
    assert headlines(both)[1].text.startswith("Heart rhythm → Breathing: strength is lower")


def test_the_shape_never_stands_in_for_a_missing_rhythm(tmp_path):
    summary = two_groups(
        tmp_path, p0=lambda result: replace(result, rhythm=None, no_rhythm_reason="No beats.")
    )
    assert "p0" not in summary.cells[0].own.values
    assert summary.comparisons[0].counts == (6, 7)
    assert concerns(summary)[0].text == "No answer on rhythm in “p0”. No beats."


def test_a_problem_in_the_person_with_the_highest_value_is_spelt_out(tmp_path):
    summary = two_groups(tmp_path, p2=clipped, p13=clipped)
    kind, concern = concerns(summary)
    assert kind.text == (
        "Clipping in “p2”, “p13”. Breathing is clipped 60 % of the time. "
        "Without them, the difference remains (p = 0.002)."
    )
    assert concern.text == (
        "“p13” has the highest strength for Breathing → Heart rhythm (0.140). Breathing is "
        "clipped 60 % of the time. Without it, the difference remains (p = 0.001)."
    )
    (problem,) = problems_in(summary.cohort.rows)
    assert (problem.cautions[concern.row], problem.time_s(concern.row)) == ([CLIPPED], 12)


def test_a_problem_that_fills_one_group_leaves_too_few_for_the_test(tmp_path):
    concern, highest = concerns(two_groups(tmp_path, **{f"p{at}": clipped for at in range(7)}))
    assert highest.text.startswith("“p0” has the highest strength for Breathing → ECG shape")
    assert concern.text.startswith("Clipping in 7 of 7 recordings in “af”, 0 of 7 in “sinus”.")
    assert concern.text.endswith("Without them, too few people remain for the test.")


def test_a_study_of_periods_leads_with_them_in_each_group(tmp_path):
    periods = (Period(0, 9, "Rest"), Period(9, 20, "Tilt"))
    entries = [person(str(at), tmp_path, group="ab"[at % 2], periods=periods) for at in range(14)]

    def strength(part):
        return (1 + int(part.entry.participant) / 100) / (part.period.end_s if part.period else 1)

    summary = summarise(cohort_of(analysed(measured(entries), strength)))
    assert [each.text for each in headlines(summary)[:3]] == [
        "Breathing → ECG shape: in “a”, strength is higher in “Rest” than in “Tilt”.",
        "In “b”, strength is higher in “Rest” than in “Tilt”.",
        "No difference in strength was found between “a” and “b” in “Rest”.",
    ]
    assert headlines(summary, in_periods=False)[0].test.title == "a against b"


def with_reason(verdict, reason):
    def changed(result):
        rhythm = replace(result.rhythm, y_to_x=replace(result.rhythm.y_to_x, reason=reason))
        return replace(result, rhythm=replace(rhythm, verdict=verdict))

    return changed


@pytest.mark.parametrize(
    "change", [with_reason("both", "undirected"), with_verdict("synchronised")]
)
def test_links_without_a_direction_are_not_counted_as_driving(tmp_path, change):
    summary = two_groups(tmp_path, **{f"p{at}": change for at in range(12)})
    found = headlines(summary)
    assert not any(each.may_be_echo for each in summary.comparisons_of(summary.variables[1]))
    assert [each.text for each in found if each.test is None] == [
        "The two signals are linked in 7 of 7 recordings in “af” and 7 of 7 in “sinus”, "
        "but in 12 of those 14 no direction can be told."
    ]


def test_the_headline_says_how_many_recordings_cannot_tell(tmp_path):
    summary = two_groups(
        tmp_path, p0=with_reason("none", "regular"), p1=with_reason("both", "undirected")
    )
    assert headlines(summary)[-1].text.endswith(
        "and 5 of 7 in “af”. In 1 more the signals are linked, but no direction can be told. "
        "In 1, a signal is too regular for the test to tell."
    )


def test_the_worst_clipping_is_quoted_even_if_it_is_not_in_the_highest_value(tmp_path):
    def clipped_for(percent):
        caution = replace(CLIPPED, text=f"“Belt 2” is clipped {percent} % of the time.")
        return lambda result: replace(result, cautions=(caution,))

    summary = two_groups(tmp_path, p3=clipped_for(9), p4=clipped_for(53), p5=clipped_for(0.2))
    assert "The worst is “p4”: “Belt 2” is clipped 53 %" in concerns(summary)[0].text


def test_what_changes_some_answers_is_in_the_headline(tmp_path):
    def fibrillating(result):
        cautions = (Caution("irregular", "The rhythm is irregular.", "headline"),)
        return replace(result, rhythm=replace(result.rhythm, cautions=cautions))

    summary = two_groups(tmp_path, p0=fibrillating, p1=fibrillating)
    assert headlines(summary)[-1].text.endswith("changes the answer in 2: irregular rhythm.")
