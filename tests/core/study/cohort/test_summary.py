from dataclasses import replace

import pytest

from cdvec.model.marks import Mark, Period
from cdvec.model.physiology import Physiology
from cdvec.study.cohort.comparisons import compare
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.cohort.summary import summarise
from cdvec.study.cohort.variables import CouplingVariable
from tests.core.study.cohort.builders import NAMES, analysed, measured, person

STRENGTH = CouplingVariable("strength", "y_to_x", False, NAMES)


def number(part):
    return int(part.entry.sources[0].checksum[1:])


def by_group(part):
    return {"a": 0.1, "b": 0.2, "c": 0.3, "": 0.0}[part.entry.group.lower()] + number(part) / 1000


def people(folder, groups, **fields):
    return [person(f"p{at}", folder, group=group, **fields) for at, group in enumerate(groups, 1)]


def found(study, kind):
    summary = summarise(cohort_of(study))
    return [each for each in summary.comparisons_of(summary.variables[0]) if each.kind == kind]


def rising(people, step):
    return {str(at): at + step * (1 + at / 100) for at in range(people)}


def test_two_groups_of_five(tmp_path):
    study = analysed(measured(people(tmp_path, "aaaaabbbbb")), by_group)
    (groups,) = found(study, "groups")
    assert groups.finding == "Strength is lower in “a” than in “b”."
    assert groups.figures == (
        "Median strength 0.103 in “a”, 0.208 in “b”; n = 5 in “a”, n = 5 in “b”; "
        "Mann–Whitney test, p = 0.008; rank-biserial r = −1.00"
    )
    assert groups.outcome == "Higher in “b”"
    first, second = found(study, "control")
    assert (first.title, second.title) == ("Own against control (a)", "Own against control (b)")
    assert first.finding.startswith("There are too few people in “a”")
    cell = summarise(cohort_of(study)).cells[0]
    assert cell.own.in_words(cell.variable) == "0.103 (range 0.101 to 0.105)"


def test_without_groups_everyone_is_tested_against_the_control(tmp_path):
    (everyone,) = found(analysed(measured(people(tmp_path, [""] * 10)), by_group), "control")
    assert everyone.finding == "Strength is higher than in the control."
    assert everyone.test.p == pytest.approx(2 / 2**10)


def test_three_groups_that_differ_are_followed_up_pair_by_pair(tmp_path):
    study = analysed(measured(people(tmp_path, "abcABCabcabcabc")), by_group)
    overall, *pairs = found(study, "groups")
    assert (overall.test.name, overall.labels) == ("Kruskal–Wallis test", ("a", "b", "c"))
    assert [pair.test.p for pair in pairs] == pytest.approx([3 * 2 / 252] * 3)
    assert "Holm-adjusted" in pairs[0].figures


def test_people_without_a_group_are_plotted_but_are_no_group_to_test(tmp_path):
    study = analysed(measured(people(tmp_path, ["a", "a", "", ""])), by_group)
    assert [cell.group for cell in summarise(cohort_of(study)).cells][:2] == ["a", "No group"]
    assert found(study, "groups") == []


def test_several_recordings_of_one_participant_count_once(tmp_path):
    entries = [*people(tmp_path, [""] * 8, participant="Same"), person("p9", tmp_path)]
    summary = summarise(cohort_of(analysed(measured(entries), by_group)))
    assert summary.cells[0].own.values == pytest.approx({"same": 0.0045, "p9": 0.009})
    assert summary.comparisons[0].counts == (2, 2)
    assert any("counts once" in note for note in summary.notes)


def test_groups_that_hold_the_same_people_are_compared_in_pairs(tmp_path):
    entries = [
        person(f"p{at}", tmp_path, participant=f"P{at // 2}", group="ab"[at % 2])
        for at in range(12)
    ]
    (groups,) = found(analysed(measured(entries), by_group), "groups")
    assert (groups.is_paired, groups.counts) == (True, (6, 6))


@pytest.mark.parametrize(("names", "test"), [("RT", "Wilcoxon"), ("RTW", "Friedman")])
def test_periods_are_compared_within_people(tmp_path, names, test):
    periods = tuple(Period(at, at + 1, name) for at, name in enumerate(names))
    entries = [
        *people(tmp_path, [""] * 7, periods=periods),
        person("p8", tmp_path, periods=periods[:1]),
    ]

    def c(part):
        return number(part) * (1 + (part.period.start_s if part.period else 0) / 100)

    first = found(analysed(measured(entries), c), "periods")[0]
    assert first.labels == tuple(names)
    assert first.test.name.startswith(test)
    assert first.test.p < 0.05
    assert "n = 7, paired, without 1 not in every sample" in first.figures


def test_a_period_that_few_people_have_costs_the_other_periods_nothing():
    samples = {"Baseline": rising(20, 0), "Tilt": rising(20, 1)}
    (alone,) = compare("periods", STRENGTH, "", samples)
    main, *rest = compare("periods", STRENGTH, "", {**samples, "Recovery": rising(2, 2)})
    assert main == alone
    assert (main.counts, main.agreeing, main.test.p) == ((20, 20), 20, pytest.approx(2 / 2**20))
    assert [(each.counts, each.outcome) for each in rest] == [((2, 2), "Too few people")] * 2


def test_periods_are_tested_on_the_people_who_have_both_even_if_most_have_one():
    first, second = rising(20, 0), rising(7, 1) | {f"other {at}": at for at in range(13)}
    (comparison,) = compare("periods", STRENGTH, "", {"A": first, "B": second})
    assert (comparison.is_paired, comparison.counts, comparison.left_out) == (True, (7, 7), 26)


@pytest.mark.parametrize(("count", "outcome"), [(6, "Too few people"), (7, "Higher in “B”")])
def test_pairs_that_holm_puts_out_of_reach_have_too_few_people(count, outcome):
    samples = {name: rising(count, step) for step, name in enumerate("ABC")}
    overall, pair, *_ = compare("periods", STRENGTH, "", samples)
    assert overall.differs
    assert pair.test.p == pytest.approx(3 * 2 / 2**count)
    assert pair.outcome == outcome
    assert "No difference" not in pair.finding


def test_many_people_with_equal_values_are_not_too_few():
    (comparison,) = compare("periods", STRENGTH, "", {"A": rising(20, 0), "B": rising(20, 0)})
    assert comparison.outcome == "No difference found"


def test_groups_are_compared_on_each_physiology_measure_that_people_have(tmp_path):
    cohort = cohort_of(analysed(measured(people(tmp_path, "aaaaabbbbb")), by_group))

    def with_physiology(row, at):
        physiology = Physiology(heart_rate_bpm=80.0 - at, rmssd_ms=None if at % 5 else 30.0)
        return replace(row, result=replace(row.result, physiology=physiology))

    summary = summarise(replace(cohort, rows=tuple(map(with_physiology, cohort.rows, range(10)))))
    assert list(summary.topics)[1:] == ["Heart rate", "RMSSD"]
    rate, rmssd = (summary.comparisons_of(each)[0] for each in summary.variables[2:])
    assert rate.finding == "Heart rate is higher in “a” than in “b”."
    assert rate.figures.startswith("Median heart rate 78.0 bpm in “a”, 73.0 bpm in “b”")
    assert (rmssd.counts, rmssd.outcome) == ((1, 1), "Too few people")


def test_someone_in_two_groups_is_left_out_of_an_unpaired_test():
    samples = {"a": {"1": 1, "2": 2, "3": 3, "x": 9}, "b": {"4": 4, "5": 5, "6": 6, "x": 0}}
    (comparison,) = compare("groups", STRENGTH, "", samples)
    assert (comparison.is_paired, comparison.counts, comparison.left_out) == (False, (3, 3), 1)


def test_one_person_against_another_is_no_test():
    (comparison,) = compare("groups", STRENGTH, "", {"a": {"1": 1}, "b": {"2": 2}})
    assert comparison.test is None
    assert comparison.finding.startswith("There are too few people")


def test_a_stale_result_is_not_counted(tmp_path):
    study = analysed(measured(people(tmp_path, [""] * 3)), by_group)
    summary = summarise(cohort_of(study.with_entry(study.entries[0].id, marks=(Mark(0, 1),))))
    assert set(summary.cells[0].own.values) == {"p2", "p3"}
    assert "not counted" in summary.notes[0]
