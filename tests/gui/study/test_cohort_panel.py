import threading
from dataclasses import replace

import pyqtgraph as pg
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication

from cdvec.model import wording
from cdvec.model.marks import Mark, Period
from cdvec.model.physiology import Physiology
from cdvec.model.result import Caution
from cdvec.study.cohort.jobs import Analysis
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.cohort.run import run_cohort
from cdvec.study.model import Study
from cdvec_gui.study.cohort_panel import PROBLEMS, SUMMARY, TABLE
from tests.core.study.cohort.builders import analysed, measured, person, study_on_disk
from tests.gui.driving import PATIENCE_MS
from tests.gui.study.steps import CTRL, LEFT, SHIFT, click_cell, rest, start_typing, texts

GROUP, STATE, CAUSE, STRENGTH, C = 1, 3, 4, 5, 7


def show_view(qtbot, workspace, cohort, index):
    qtbot.mouseClick(cohort.views, LEFT, pos=cohort.views.tabRect(index).center())
    rest(qtbot, workspace)


def dots(cohort):
    items = cohort.summary.plots[0].plotItem.items
    return [item.getData()[1].tolist() for item in items if isinstance(item, pg.ScatterPlotItem)]


def test_run_all_fills_the_table_the_plots_and_the_tests(qtbot, workspace, panel, cohort, three):
    rows = cohort_of(run_cohort(three.study)).rows
    qtbot.keyClick(workspace.window, Qt.Key.Key_R, CTRL | SHIFT)
    rest(qtbot, workspace)
    own = [row.result.y_to_x.strength for row in rows]
    assert cohort.summary.isVisible()
    assert dots(cohort) == [own, [row.control.strength["y_to_x"] for row in rows]]
    assert texts(cohort.summary.tests, 2) == ["Too few people"] * 2
    show_view(qtbot, workspace, cohort, TABLE)
    assert texts(cohort.table, STRENGTH) == [*map(wording.index, own)]
    assert texts(cohort.table, C) == [wording.index(row.result.y_to_x.c) for row in rows]


def test_rows_fill_in_as_they_finish_and_a_cancel_keeps_them(
    qtbot, workspace, cohort, three, monkeypatch
):
    run, started, go_on = Analysis.run, [], threading.Event()

    def held_at_the_second(job, *arguments):
        started.append(job.entry.participant)
        if len(started) == 2:
            go_on.wait(PATIENCE_MS / 1000)
        return run(job, *arguments)

    monkeypatch.setattr(Analysis, "run", held_at_the_second)
    rest(qtbot, workspace)
    qtbot.mouseClick(cohort.run_button, LEFT)
    qtbot.waitUntil(lambda: texts(cohort.table, STATE)[0] == "analysed")
    qtbot.waitUntil(lambda: len(started) == 2)
    assert cohort.run_button.text() == "Cancel"
    qtbot.mouseClick(cohort.run_button, LEFT)
    go_on.set()
    rest(qtbot, workspace)
    assert texts(cohort.table, STATE) == ["analysed", "new", "new"]
    qtbot.mouseClick(cohort.run_button, LEFT)
    rest(qtbot, workspace)
    assert started == ["p1", "p2", "p2", "p3"]


def test_a_mark_made_during_the_run_leaves_its_row_stale_until_undone(
    qtbot, workspace, cohort, three
):
    rest(qtbot, workspace)
    qtbot.mouseClick(cohort.run_button, LEFT)
    three.edit_entry("Mark", marks=(Mark(1, 2),))
    rest(qtbot, workspace)
    assert texts(cohort.table, STATE) == ["stale", "analysed", "analysed"]
    assert texts(cohort.table, C)[0] == ""
    show_view(qtbot, workspace, cohort, SUMMARY)
    assert len(dots(cohort)[0]) == 2
    three.undo_stack.undo()
    rest(qtbot, workspace)
    assert len(dots(cohort)[0]) == 3


def test_a_run_stops_when_another_study_is_opened(qtbot, workspace, cohort, three):
    rest(qtbot, workspace)
    qtbot.mouseClick(cohort.run_button, LEFT)
    three.show_study(Study())
    rest(qtbot, workspace)
    assert three.study == Study()
    assert not cohort.run_button.isEnabled()


def test_a_failure_shows_its_cause_in_the_table(qtbot, workspace, cohort, three, tmp_path):
    (tmp_path / "data" / "p2.csv").write_bytes(b"")
    rest(qtbot, workspace)
    qtbot.mouseClick(cohort.run_button, LEFT)
    rest(qtbot, workspace)
    assert cohort.table.isVisible()
    assert texts(cohort.table, STATE) == ["analysed", "failed", "analysed"]
    assert "is empty" in texts(cohort.table, CAUSE)[1]


def test_equal_length_tells_its_cost_and_can_be_turned_off(qtbot, workspace, cohort, tmp_path):
    workspace.document.show_study(run_cohort(study_on_disk(tmp_path, (400, 300, 400))))
    rest(qtbot, workspace)
    assert "leaves out 20" in cohort.equal_length.toolTip()
    assert "“p2” has only 30 s" in cohort.summary.concerns.toPlainText()
    qtbot.mouseClick(cohort.equal_length, LEFT, pos=QPoint(6, cohort.equal_length.height() // 2))
    rest(qtbot, workspace)
    assert not workspace.document.study.equal_length
    assert "c grows with length" in cohort.summary.concerns.toPlainText()


def test_a_typed_group_goes_to_the_selected_rows_even_as_results_arrive(
    qtbot, workspace, cohort, three
):
    outcomes = run_cohort(three.study).outcomes
    rest(qtbot, workspace)
    click_cell(qtbot, cohort.table, 0, GROUP)
    click_cell(qtbot, cohort.table, 1, GROUP, SHIFT)
    editor = start_typing(qtbot, cohort.table, "Pati")
    three.amend(lambda study: replace(study, outcomes=outcomes))
    rest(qtbot, workspace)
    qtbot.keyClicks(editor, "ents")
    qtbot.keyClick(editor, Qt.Key.Key_Return)
    rest(qtbot, workspace)
    assert texts(cohort.table, GROUP) == ["Patients", "Patients", ""]


def test_a_hundred_people_in_groups_and_periods(qtbot, workspace, cohort, tmp_path):
    periods = (Period(0, 1, "Rest"), Period(1, 2, "<i>Tilt"))
    entries = [
        person(str(at), tmp_path, group=("<b>A", "B")[at % 2], periods=periods) for at in range(100)
    ]
    study = analysed(measured(entries), lambda part: int(part.entry.participant) / 1000)
    workspace.document.show_study(study)
    rest(qtbot, workspace)
    show_view(qtbot, workspace, cohort, TABLE)
    assert len(texts(cohort.table, 0)) == 300
    show_view(qtbot, workspace, cohort, SUMMARY)
    assert [len(each) for each in dots(cohort)] == [50] * 8
    assert "Rest against <i>Tilt (<b>A)" in texts(cohort.summary.tests, 1)
    qtbot.keyClick(cohort.summary.stretch, Qt.Key.Key_Up)
    assert [len(each) for each in dots(cohort)] == [50] * 4


def with_rhythm(folder, code=str, groups=("a", "b")):
    entries = [person(code(at), folder, group=groups[at % 2]) for at in range(12)]

    def place(part):
        return entries.index(part.entry)

    return analysed(
        measured(entries), lambda part: 0.5, rhythm=lambda part: place(part) % 2 + place(part) / 100
    )


def with_changed_results(study, **changes):
    for entry in study.entries:
        outcome = study.outcomes_of(entry.id)["cohort"]
        changed = replace(outcome, value=replace(outcome.value, **changes))
        study = study.with_outcomes(entry.id, cohort=changed)
    return study


def test_the_rhythm_leads_and_any_measure_can_be_chosen(qtbot, workspace, cohort, tmp_path):
    study = with_changed_results(with_rhythm(tmp_path), physiology=Physiology(heart_rate_bpm=61))
    workspace.document.show_study(study)
    rest(qtbot, workspace)
    assert cohort.summary.answer.text() == (
        "Breathing → Heart rhythm: strength is lower in “a” than in “b”."
    )
    cohort.summary.tests.selectRow(0)
    qtbot.keyClick(cohort.summary.tests, Qt.Key.Key_C, CTRL)
    assert "Median strength 0.050 in “a”, 1.060 in “b”" in QGuiApplication.clipboard().text()
    qtbot.keyClick(cohort.measure, Qt.Key.Key_End)
    rest(qtbot, workspace)
    assert cohort.summary.answer.text().startswith("No difference in heart rate was found")
    assert dots(cohort) == [[61] * 6] * 2
    show_view(qtbot, workspace, cohort, TABLE)
    assert texts(cohort.table, STRENGTH) == ["61.0"] * 12


def test_a_click_on_a_problem_goes_to_its_trace(qtbot, workspace, cohort, tmp_path):
    cautions = (Caution("clipping", "<b>Clipped.", "check", 12.5),)
    workspace.document.show_study(with_changed_results(with_rhythm(tmp_path), cautions=cautions))
    rest(qtbot, workspace)
    show_view(qtbot, workspace, cohort, PROBLEMS)
    assert cohort.problems.grid.horizontalHeaderItem(2).text() == "Clipping"
    with qtbot.waitSignal(workspace.place_wanted) as wanted:
        click_cell(qtbot, cohort.problems.grid, 3, 2)
    assert (workspace.document.entry.participant, wanted.args) == ("3", [12.5, 12.5])
    assert cohort.problems.detail.text() == "3: <b>Clipped."


def test_long_names_push_nothing_out_of_the_window(qtbot, workspace, cohort, tmp_path):
    study = with_rhythm(tmp_path, lambda at: "W" * 200 + str(at), ("M" * 300, "long name " * 30))
    cautions = (Caution("clipping", "Clipped.", "check"),)
    workspace.window.resize(1366, 700)
    workspace.document.show_study(with_changed_results(study, cautions=cautions))
    rest(qtbot, workspace)
    tables = {SUMMARY: cohort.summary.tests, TABLE: cohort.table, PROBLEMS: cohort.problems.grid}
    for view, table in tables.items():
        show_view(qtbot, workspace, cohort, view)
        assert table.horizontalHeader().length() == table.viewport().width()
        assert workspace.window.size().toTuple() == (1366, 700)
    assert cohort.summary.plots[0].height() > 200
