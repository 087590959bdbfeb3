import pytest

from cdvec.model.marks import Mark, Period
from cdvec.study.cohort.comparisons import compare
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.cohort.summary import summarise
from tests.core.study.cohort.builders import analysed, measured, person


def number(part):
    return int(part.entry.sources[0].checksum[1:])


def by_group(part):
    return {"a": 0.1, "b": 0.2, "c": 0.3, "": 0.0}[part.entry.group.lower()] + number(part) / 1000


def people(folder, groups, **fields):
    return [person(f"p{at}", folder, group=group, **fields) for at, group in enumerate(groups, 1)]


def found(study, kind):
    comparisons = summarise(cohort_of(study)).comparisons
    return [each for each in comparisons if (each.kind, each.direction) == (kind, "y_to_x")]


def test_two_groups_of_five(tmp_path):
    study = analysed(measured(people(tmp_path, "aaaaabbbbb")), by_group)
    (groups,) = found(study, "groups")
    assert groups.finding == "c is higher in “b” than in “a”."
    assert groups.figures == (
        "Medians 0.103, 0.208; n = 5, 5; Mann–Whitney test, p = 0.008; rank-biserial r = −1.00"
    )
    everyone, first, _ = found(study, "control")
    assert everyone.finding == "c is higher than in the control."
    assert everyone.test.p == pytest.approx(2 / 2**10)
    assert first.title == "Own against control (a)"
    assert first.finding == "There are too few people for any difference to be significant."
    cell = summarise(cohort_of(study)).cells[0]
    assert cell.own.in_words == "0.103 (range 0.101 to 0.105, a 94 % interval)"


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
    assert "n = 7, without 1 not in every sample" in first.figures


def test_someone_in_two_groups_is_left_out_of_an_unpaired_test():
    samples = {"a": {"1": 1, "2": 2, "3": 3, "x": 9}, "b": {"4": 4, "5": 5, "6": 6, "x": 0}}
    (comparison,) = compare("groups", "y_to_x", "", samples)
    assert (comparison.is_paired, comparison.counts, comparison.left_out) == (False, (3, 3), 1)


def test_one_person_against_another_is_no_test():
    (comparison,) = compare("groups", "y_to_x", "", {"a": {"1": 1}, "b": {"2": 2}})
    assert comparison.test is None
    assert comparison.finding == "There are too few people for a test."


def test_a_stale_result_is_not_counted(tmp_path):
    study = analysed(measured(people(tmp_path, [""] * 3)), by_group)
    summary = summarise(cohort_of(study.with_entry(study.entries[0].id, marks=(Mark(0, 1),))))
    assert set(summary.cells[0].own.values) == {"p2", "p3"}
    assert "not counted" in summary.notes[0]
