import pytest
from PySide6.QtCore import QItemSelectionModel
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from cdvec.model.marks import Period
from cdvec.model.recording import Annotation
from tests.gui.traces.gestures import (
    LEFT,
    brush,
    click,
    drag,
    pick,
    point,
    press,
    right_click,
    type_text,
)
from tests.gui.traces.recordings import about, edges, entry, recording_of, show, steps

ANNOTATIONS = (
    Annotation(5, 0, "Rest"),
    Annotation(20, 8, "Cough &\n<b>sigh</b>"),
    Annotation(45, 0, "Tilt"),
    Annotation(900, 0, "After the end"),
)


@pytest.fixture
def annotated(qtbot, empty_panel):
    show(qtbot, empty_panel, recording_of(annotations=ANNOTATIONS))
    return empty_panel


def names(panel):
    return [period.name for period in entry(panel).periods]


def annotations_dialog(panel):
    pick(right_click(panel.plot, point(panel, 55)), "From the File's Annotations…")
    return QApplication.activeModalWidget()


def test_a_period_is_brushed_and_named_at_once(qtbot, panel):
    press("P")
    brush(qtbot, panel, 5, 25)
    assert (names(panel), steps(panel)) == (["Period 1"], ["Add Period"])
    type_text("Tilt")
    press("Return")
    assert (names(panel), entry(panel).marks) == (["Tilt"], ())
    assert edges(entry(panel).periods) == about(5, 25)
    assert panel.marks_list.heading.text() == "1 period"


def test_undo_takes_back_a_period_whose_name_is_being_asked(qtbot, panel):
    press("P")
    brush(qtbot, panel, 5, 25)
    press("Ctrl+Z")
    assert names(panel) == []
    assert panel.plot.hasFocus()


def test_no_two_periods_share_a_name_and_none_is_without(qtbot, panel):
    press("P")
    for start_s, name in ((2, "Rest"), (22, "rest"), (42, " ")):
        brush(qtbot, panel, start_s, start_s + 15)
        type_text(name)
        press("Return")
    assert names(panel) == ["Rest", "rest 2", "Period 1"]


def test_a_period_is_moved_resized_and_deleted_by_its_band(qtbot, empty_panel):
    panel = empty_panel
    show(qtbot, panel, recording_of(), periods=(Period(10, 30, "Rest"),))
    drag(panel, point(panel, 20, "periods"), point(panel, 25, "periods"))
    drag(panel, point(panel, 35, "periods"), point(panel, 50, "periods"))
    assert edges(entry(panel).periods) == pytest.approx([15, 50], abs=0.2)
    brush(qtbot, panel, 20, 24)
    click(panel, point(panel, 30, "periods"))
    press("Del")
    assert steps(panel) == ["Move Period", "Resize Period", "Add Mark", "Delete Period"]
    assert (names(panel), len(entry(panel).marks)) == ([], 1)


def test_periods_snap_to_each_other_and_to_annotations(qtbot, annotated):
    press("P")
    brush(qtbot, annotated, 5.2, 33)
    brush(qtbot, annotated, 33.25, 44.8)
    first, second = entry(annotated).periods
    assert (first.start_s, first.end_s, second.end_s) == (5, second.start_s, 45)


def test_an_annotation_becomes_a_mark_by_right_click(annotated):
    menu = right_click(annotated.plot, point(annotated, 24, "annotations"))
    pick(menu, "Make This Annotation a Mark")
    (mark,) = entry(annotated).marks
    assert (mark.start_s, mark.end_s, mark.origin) == (20, 28, "imported")
    assert mark.reason == "Cough & <b>sigh</b>"


def test_an_instant_becomes_a_period_up_to_the_next_annotation(annotated):
    pick(right_click(annotated.plot, point(annotated, 5)), "Make This Annotation a Period")
    assert (names(annotated), edges(entry(annotated).periods)) == (["Rest"], [5, 20])


def test_chosen_instants_become_periods_up_to_the_next_chosen(annotated):
    dialog = annotations_dialog(annotated)
    dialog.list.clearSelection()
    for row in (0, 2):
        index = dialog.list.model().index(row, 0)
        dialog.list.selectionModel().select(index, QItemSelectionModel.SelectionFlag.Select)
    QTest.mouseClick(dialog.as_periods, LEFT)
    assert (names(annotated), edges(entry(annotated).periods)) == (
        ["Rest", "Tilt"],
        [5, 45, 45, 300],
    )
    assert len(steps(annotated)) == 1


def test_found_annotations_become_marks_and_those_outside_are_told_of(annotated, workspace):
    dialog = annotations_dialog(annotated)
    QTest.keyClicks(dialog.search, "t")
    QTest.mouseClick(dialog.as_marks, LEFT)
    assert edges(entry(annotated).marks) == [4.5, 5.5, 44.5, 45.5]
    assert "1 annotation outside" in workspace.banner.text
