from dataclasses import replace

import numpy as np
import pytest

from cdvec.analysis.over_time.windows import slide_window
from cdvec.model import wording
from cdvec.model.errors import CancelledError, CdvecError
from cdvec.model.marks import Mark, Period
from cdvec.model.progress import Progress
from cdvec.model.result import Caution
from cdvec.model.sentences import verdict_sentence
from cdvec.reports.content import DISCLAIMER, Table
from cdvec.reports.figures.vectors import vector_picture
from cdvec.reports.findings import current_findings
from cdvec.reports.recording_report import recording_report
from cdvec.reports.summary_page import summary_page
from cdvec.reports.writing import write_report
from cdvec.signals.plan import make_plan
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.cohort.run import run_cohort
from cdvec.study.sources import open_entry
from tests.core.reports.reading import KINDS, findings_of, pages_of, report_at, text_of
from tests.core.samples import coupled, recording_of
from tests.core.study.cohort.builders import QUICK, study_on_disk


def rows_of(report, first_column):
    tables = (block for block in report.blocks if isinstance(block, Table))
    return next(table.rows for table in tables if table.columns[0].title == first_column)


def test_the_first_page_stands_alone(tmp_path):
    findings, recording = findings_of()
    result = replace(findings.result, cautions=(Caution("file", "The belt slipped.", "check"),))
    write_report(recording_report(replace(findings, result=result), recording), tmp_path / "r.pdf")
    first, *rest = pages_of(tmp_path / "r.pdf")
    numbers = [
        wording.index(value) for each in result.directions.values() for value in (each.c, each.m)
    ]
    for expected in ("P01", verdict_sentence(result), *numbers, "The belt slipped.", "Figure 1."):
        assert expected in first
    assert all(DISCLAIMER in page for page in (first, *rest))


def test_excluded_time_is_given_by_cause_and_by_reason():
    x, y = coupled()
    x[500:520] = np.nan
    marks = (Mark(10, 30, "cough"), Mark(25, 40, "cough"), Mark(100, 105), Mark(900, 950, "late"))
    report = recording_report(*findings_of(recording_of(x=x, y=y), marks=marks))
    assert {row[0]: row[1] for row in rows_of(report, "Use")} == {
        "Analysed": "545.0",
        "Left out: missing data": "20.0",
        "Left out: marked": "35.0",
        "The whole recording": "600.0",
    }
    assert rows_of(report, "Reason") == [
        ["cough", "2", "30.0"],
        ["No reason given", "1", "5.0"],
    ]
    assert rows_of(report, "Start (s)")[-1][-1] == "late (outside the stretch)"


def test_time_outside_the_stretch_is_counted_once():
    part = replace(QUICK, start_s=100, duration_s=300)
    report = recording_report(*findings_of(None, part, marks=(Mark(90, 110),)))
    assert rows_of(report, "Use") == [
        ["Analysed", "290.0"],
        ["Left out: marked", "10.0"],
        ["Outside the stretch", "300.0"],
        ["The whole recording", "600.0"],
    ]


@pytest.mark.usefixtures("blank_figures")
def test_each_of_300_marks_is_listed(tmp_path):
    marks = tuple(Mark(place / 2, place / 2 + 0.25, f"note{place}.") for place in range(300))
    report = recording_report(*findings_of(marks=marks))
    for kind in KINDS:
        write_report(report, tmp_path / f"r{kind}")
        text = text_of(tmp_path / f"r{kind}")
        assert all(mark.reason in text for mark in marks)
        assert "288 other reasons" in text


@pytest.mark.parametrize("kind", KINDS)
def test_gaps_and_a_huge_marked_spike_can_be_drawn(tmp_path, kind):
    x, y = coupled(200)
    x[30:190], y[195] = np.nan, 1e30
    path = report_at(
        tmp_path / f"r{kind}",
        recording_of(x=x, y=y),
        replace(QUICK, k2=10),
        marks=(Mark(194, 197),),
    )
    assert "Left out: missing data 160.0" in text_of(path)


def test_both_vectors_are_on_one_relative_scale():
    x, y = coupled()
    result = findings_of(recording_of(x=1000 * x, y=y))[0].result
    panels = zip(vector_picture(result).figure.axes, result.directions.values(), strict=True)
    first, second = (np.array(axes.get_ylim()) / each.vector[:30].mean() for axes, each in panels)
    assert first == pytest.approx(second)


@pytest.mark.usefixtures("blank_figures")
def test_an_untested_result_claims_nothing(tmp_path):
    text = text_of(report_at(tmp_path / "r.html", None, replace(QUICK, surrogates=0)))
    assert "support no verdict" in text
    assert "No significance test was run." in text


def test_stale_and_unfinished_results_are_refused():
    findings, _ = findings_of()
    result = findings.result
    with pytest.raises(CdvecError, match="out of date"):
        replace(findings, entry=replace(findings.entry, marks=(Mark(1, 2),)))
    for early in ({"share_of_rows": 0.5}, {"y_to_x": replace(result.y_to_x, p=None)}):
        with pytest.raises(CdvecError, match="not finished"):
            replace(findings, result=replace(result, **early))


def test_periods_are_given_only_while_they_are_current(tmp_path):
    study = replace(study_on_disk(tmp_path, (600,)), equal_length=False)
    entry_id, rest, tilt = study.entries[0].id, Period(0, 30, "rest"), Period(30, 60, "tilt")
    study = run_cohort(study.with_entry(entry_id, periods=(rest, tilt)))
    recording = open_entry(study.entries[0])[1]

    def shown(study):
        return rows_of(
            recording_report(current_findings(study, study.entries[0]), recording), "Period"
        )

    found = [row.result for row in cohort_of(study).periods_of(entry_id)]
    assert [line[3] for line in shown(study)[::2]] == [
        wording.index(each.y_to_x.c) for each in found
    ]
    moved = study.with_entry(entry_id, periods=(rest, replace(tilt, start_s=40)))
    assert shown(moved)[-1] == ["tilt, 0:00:40 to 0:01:00", "", "", "", "", "Out of date"]
    marked = study.with_entry(entry_id, marks=(Mark(1, 2),))
    assert current_findings(marked, marked.entries[0]) is None


def test_sliding_windows_reach_the_report(tmp_path):
    findings, recording = findings_of(periods=(Period(0, 300, "rest"),))
    *_, windows = slide_window(make_plan(recording, findings.entry.inputs(QUICK)), recording, 400)
    report = recording_report(replace(findings, windows=windows), recording)
    (picture,) = (each for each in report.blocks if "over time" in getattr(each, "caption", ""))
    strengths = [each.readings["y_to_x"].strength for each in windows.answers[0].windows]
    assert picture.figure.axes[0].lines[0].get_ydata().tolist() == strengths
    write_report(report, tmp_path / "r.html")
    assert "sliding windows of 6.7 min" in text_of(tmp_path / "r.html")


@pytest.mark.parametrize("kind", KINDS)
def test_cancelling_leaves_an_earlier_report_as_it_was(tmp_path, kind):
    path, seen = tmp_path / f"r{kind}", []
    path.write_bytes(b"earlier")
    halfway = Progress(lambda fraction, _: seen.append(fraction), lambda: max([0, *seen]) > 0.5)
    with pytest.raises(CancelledError):
        write_report(recording_report(*findings_of()), path, halfway)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"earlier"]


def test_what_changes_the_shapes_answer_stands_in_its_line_once():
    rhythm = findings_of()[0].result
    short = Caution("too_short", "Too short to tell.", "headline")
    blocks = list(summary_page(replace(rhythm, rhythm=rhythm, cautions=(short,))))
    assert blocks[1].text.startswith("ECG shape:")
    assert short.text in blocks[1].text
    assert not any(short.text in getattr(block, "items", ()) for block in blocks)
