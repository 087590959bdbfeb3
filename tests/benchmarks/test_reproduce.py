import re

import pytest

from benchmarks import reproduce
from benchmarks.reproduction import page, people, strength
from benchmarks.reproduction.runs import Case, c_pair, holds_from, run


@pytest.fixture(scope="module")
def reduced():
    return {part.title: part for part in reproduce.sections(headers=(), thinning=5)}


def test_duffing_matches_the_paper_clean_and_with_marked_artefacts(reduced):
    findings = reduced["The Duffing test system"].findings
    assert [finding.agrees for finding in findings] == [True] * 4, findings


@pytest.mark.parametrize("title", ["Strength of coupling", "Length of the recording"])
def test_the_papers_trends_hold_in_shorter_runs(reduced, title):
    assert [finding.agrees for finding in reduced[title].findings] == [True, True]


def test_the_page_has_every_section_and_its_figures(reduced, tmp_path):
    folder = tmp_path / "validation"
    folder.mkdir()
    reproduce.write(list(reduced.values()), folder / "paper.md")
    text = (folder / "paper.md").read_text(encoding="utf-8")
    assert re.findall(r"^## (.*)", text, re.MULTILINE) == list(reduced)
    figures = re.findall(r"!\[.*\]\((.*)\)", text)
    assert len(figures) == 6
    assert all((folder / figure).read_bytes().startswith(b"\x89PNG") for figure in figures)
    assert not re.search(r"\b(nan|inf|None)\b", text)


def test_henon_maps_match_the_separate_implementation():
    ours = c_pair(run(Case("henon", 0.4, strength.HENON.samples)))
    assert ours == pytest.approx(strength.HENON.separate[0.4], abs=0.02)


def test_own_breathing_stands_out_from_anothers(shared, monkeypatch):
    monkeypatch.setattr(people, "PRESETS", ("paper",))
    headers = sorted((shared / "recordings" / "fantasia").glob("*.hea"))[:2]
    assert people.section(headers).findings[0].ours == "in 2 of 2"


def test_a_difference_from_the_paper_is_said_first():
    findings = [page.Finding("Same", "1", "1", True), page.Finding("Other", "1", "2", False)]
    text = page.summary(findings)
    assert text.startswith("1 of 2 comparisons agree. Those in which we differ")
    assert text.index("| Other | 1 | 2 | **no** |") < text.index("| Same |")


def test_a_threshold_is_where_an_outcome_begins_to_hold_for_good():
    assert holds_from({1: True, 2: False, 3: True, 4: True}) == 3
    assert holds_from({1: True, 2: False}) is None


def test_absent_recordings_are_not_skipped_silently(tmp_path, capsys):
    with pytest.raises(SystemExit):
        reproduce.main(["--fantasia", str(tmp_path)])
    assert "--simulated-only" in capsys.readouterr().err
