import re

import pytest

from benchmarks import reproduce
from benchmarks.reproduction import duration, headline, page, strength
from benchmarks.reproduction.runs import Case, c_pair, holds_from, run

THINNING = 5


def test_duffing_matches_the_paper_clean_and_with_marked_artefacts():
    findings = headline.section(THINNING).findings
    assert [finding.agrees for finding in findings] == [True] * 4, findings


def test_the_papers_trends_hold_in_shorter_runs_and_reach_the_page(tmp_path):
    parts = [strength.section(THINNING), duration.section(THINNING)]
    assert [finding.agrees for part in parts for finding in part.findings] == [True] * 4
    folder = tmp_path / "validation"
    folder.mkdir()
    reproduce.write(parts, folder / "paper.md")
    text = (folder / "paper.md").read_text(encoding="utf-8")
    assert re.findall(r"^## (.*)", text, re.MULTILINE) == [part.title for part in parts]
    figures = re.findall(r"!\[.*\]\((.*)\)", text)
    assert len(figures) == 2
    assert all((folder / figure).read_bytes().startswith(b"\x89PNG") for figure in figures)
    assert not re.search(r"\b(nan|inf|None)\b", text)


def test_henon_maps_match_the_separate_implementation():
    ours = c_pair(run(Case("henon", 0.4, strength.HENON.samples)))
    assert ours == pytest.approx(strength.HENON.separate[0.4], abs=0.02)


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
