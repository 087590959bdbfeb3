import pytest
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QHelpEvent, QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from cdvec.model.marks import Mark
from cdvec_gui.traces.fields import parse_time
from tests.gui.traces.gestures import (
    LEFT,
    PLAIN,
    brush,
    click,
    double_click,
    drag,
    hold,
    let_go,
    pick,
    point,
    press,
    right_click,
    type_text,
)
from tests.gui.traces.recordings import about, edges, entry, recording_of, show, shown, steps, tint


@pytest.fixture
def marked(qtbot, empty_panel):
    marks = (Mark(10, 20, "Noise"), Mark(30, 35, "Cough"), Mark(200, 204))
    show(qtbot, empty_panel, recording_of(), marks=marks)
    return empty_panel


def dialog(qtbot):
    found = QApplication.activeModalWidget()
    found.activateWindow()
    qtbot.waitUntil(found.isActiveWindow)
    return found


def row(panel, number):
    table = panel.marks_list.table
    return table.visualRect(table.model().index(number, 0)).center()


@pytest.mark.parametrize(("lane", "start_s", "end_s"), [(0, 12, 21), (1, 21, 12)])
def test_a_drag_across_either_trace_is_one_mark_on_both(qtbot, panel, lane, start_s, end_s):
    brush(qtbot, panel, start_s, end_s, lane)
    assert edges(entry(panel).marks) == about(12, 21)
    assert steps(panel) == ["Add Mark"]
    for each in (0, 1):
        red, _, blue = tint(panel, point(panel, 16, each))
        assert red - blue > 30
    press("Ctrl+Z")
    assert entry(panel).marks == ()


def test_a_click_marks_nothing(panel):
    drag(panel, point(panel, 12), point(panel, 12) + QPoint(2, 0))
    assert steps(panel) == []


def test_escape_abandons_a_drag_before_it_cancels_work(panel, workspace):
    cancelled = []
    workspace.commands.add("Analysis", "Cancel", lambda: cancelled.append(1), keys=["Esc"])
    hold(panel, point(panel, 10), point(panel, 20))
    press("Esc")
    let_go(panel, point(panel, 25))
    assert (steps(panel), panel.state.editor.draft, cancelled) == ([], None, [])


def test_an_undo_in_mid_drag_ends_the_drag(qtbot, panel):
    brush(qtbot, panel, 10, 20)
    hold(panel, point(panel, 15), point(panel, 40))
    press("Ctrl+Z")
    let_go(panel, point(panel, 40))
    assert entry(panel).marks == ()


def test_a_drag_past_the_edge_scrolls_and_stops_at_the_recordings_end(qtbot, panel):
    panel.state.navigator.go_to(235)
    beyond = point(panel, 295) + QPoint(100, 0)
    hold(panel, point(panel, 280), beyond)
    qtbot.waitUntil(lambda: shown(panel)[1] == 300)
    let_go(panel, beyond)
    assert edges(entry(panel).marks) == about(280, 300)


@pytest.mark.parametrize(
    ("held_s", "dropped_s", "expected", "step"),
    [
        (15, 19, (14, 24), "Move Mark"),
        (18, 1, (0, 10), "Move Mark"),
        (10, 4, (4, 20), "Resize Mark"),
        (20, 26, (10, 26), "Resize Mark"),
        (20, 5, (5, 10), "Resize Mark"),
    ],
)
def test_a_mark_moves_and_resizes(marked, held_s, dropped_s, expected, step):
    before = entry(marked).marks[0]
    drag(marked, point(marked, held_s), point(marked, dropped_s))
    after = entry(marked).marks[0]
    assert edges([after]) == about(*expected)
    assert (after.id, after.reason, steps(marked)) == (before.id, "Noise", [step])


def test_overlapping_marks_merge_and_keep_their_reasons(qtbot, marked):
    brush(qtbot, marked, 5, 32)
    joined = entry(marked).marks[0]
    assert edges([joined]) == about(5, 35)
    assert (joined.reason, marked.state.editor.current) == ("Noise; Cough", joined)
    assert len(steps(marked)) == 1


def test_the_pointer_says_what_a_drag_would_do(marked):
    shapes = []
    for time_s in (5, 10, 15):
        QTest.mouseMove(marked.plot.viewport(), point(marked, time_s))
        QApplication.processEvents()
        shapes.append(marked.plot.viewport().cursor().shape().name)
    assert shapes == ["CrossCursor", "SizeHorCursor", "SizeAllCursor"]


def test_a_drag_among_slivers_brushes_and_moves_none(qtbot, empty_panel):
    marks = tuple(Mark(index * 0.06, index * 0.06 + 0.01) for index in range(5000))
    show(qtbot, empty_panel, recording_of(), marks=marks)
    brush(qtbot, empty_panel, 12, 18)
    assert steps(empty_panel) == ["Add Mark"]
    assert empty_panel.marks_list.model.rowCount() == pytest.approx(4900, abs=3)


@pytest.mark.parametrize("key", ["Del", "Backspace"])
def test_a_key_deletes_the_selected_mark(marked, key):
    click(marked, point(marked, 32))
    press(key)
    assert edges(entry(marked).marks) == [10, 20, 200, 204]
    assert steps(marked) == ["Delete Mark"]


def test_a_right_click_deletes(marked):
    pick(right_click(marked.plot, point(marked, 15)), "Delete")
    assert edges(entry(marked).marks) == [30, 35, 200, 204]


def test_a_reason_is_given_by_key_or_typed(qtbot, panel):
    brush(qtbot, panel, 10, 20)
    press("1")
    assert entry(panel).marks[0].reason == "Movement"
    panel.strip.label.setFocus()
    press("Ctrl+A")
    type_text("<b>sneeze</b> 1")
    press("Return")
    assert entry(panel).marks[0].reason == "<b>sneeze</b> 1"
    assert steps(panel) == ["Add Mark", "Change Reason", "Change Reason"]
    assert panel.plot.hasFocus()


def test_a_tooltip_keeps_a_reason_as_text(qtbot, empty_panel):
    show(qtbot, empty_panel, recording_of(), marks=(Mark(10, 20, "<b>bold</b>"),))
    viewport, position = empty_panel.plot.viewport(), point(empty_panel, 15)
    event = QHelpEvent(QEvent.Type.ToolTip, position, viewport.mapToGlobal(position))
    QApplication.sendEvent(viewport, event)
    shown_text = QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText()
    QToolTip.hideText()
    qtbot.waitUntil(lambda: not QToolTip.isVisible())
    assert shown_text.splitlines() == ["Mark 0:00:10.0 – 0:00:20.0 (10 s)", "<b>bold</b>"]


def test_a_reason_left_unfinished_goes_to_the_mark_it_was_typed_for(marked):
    click(marked, point(marked, 15))
    marked.strip.label.setFocus()
    press("Ctrl+A")
    type_text("Lead")
    click(marked, point(marked, 32))
    assert [mark.reason for mark in entry(marked).marks] == ["Lead", "Cough", ""]


def test_a_mark_is_brushed_by_keys_alone(panel):
    press("S", *["Shift+Right"] * 10, "E")
    assert edges(entry(panel).marks) == about(30, 36)
    assert steps(panel) == ["Add Mark"]


def test_a_mark_is_typed_and_bad_times_are_explained(qtbot, panel):
    press("T")
    form = dialog(qtbot)
    for start, end, problem in (
        ("soon", "9", "not a time"),
        ("9", "8", "after the start"),
        ("400", "500", "runs from"),
    ):
        form.start.setText(start)
        form.end.setText(end)
        press("Return")
        assert problem in form.problem.text()
    form.start.setText("4:10,5")
    form.end.setText("1:00:00")
    press("Return")
    assert edges(entry(panel).marks) == [250.5, 300]
    assert shown(panel)[0] < 250.5
    assert steps(panel) == ["Add Mark"]


def test_editing_a_reason_leaves_the_times_exact(qtbot, empty_panel):
    show(qtbot, empty_panel, recording_of(), marks=(Mark(10 / 3, 50 / 3),))
    double_click(empty_panel, point(empty_panel, 10))
    dialog(qtbot).label.setEditText("Talking")
    press("Return")
    (mark,) = entry(empty_panel).marks
    assert (mark.start_s, mark.end_s, mark.reason) == (10 / 3, 50 / 3, "Talking")


@pytest.mark.parametrize(
    ("text", "seconds"),
    [("1:02:03.5", 3723.5), ("90:00", 5400), (" 12,5 s", 12.5), ("−0:00:04", -4), (".5", 0.5)],
)
def test_times_are_read_as_clocks_or_seconds(text, seconds):
    assert parse_time(text) == seconds


@pytest.mark.parametrize("text", ["", "nan", "1e9", "1:75", "1:75:00", "1::2", "1.2.3", "1:2:3:4"])
def test_other_text_is_no_time(text):
    assert parse_time(text) is None


def test_keys_step_through_the_marks(marked):
    starts = []
    for key in ("N", "N", "N", "N", "Shift+N"):
        press(key)
        starts.append(marked.state.editor.current.start_s)
        assert shown(marked)[0] <= starts[-1] < shown(marked)[1]
    assert starts == [10, 30, 200, 200, 30]


def test_the_list_shows_each_mark_and_jumps_to_it(marked):
    listed = marked.marks_list
    assert listed.heading.text() == "3 marks"
    assert [listed.model.index(1, each).data() for each in range(3)] == ["0:00:30", "5 s", "Cough"]
    QTest.mouseClick(listed.table.viewport(), LEFT, PLAIN, row(marked, 2))
    assert shown(marked) == [172, 232]
    press("Up")
    assert marked.state.editor.current.reason == "Cough"


def test_the_list_deletes_several_as_one_step(marked):
    viewport = marked.marks_list.table.viewport()
    QTest.mouseClick(viewport, LEFT, PLAIN, row(marked, 0))
    QTest.mouseClick(viewport, LEFT, Qt.KeyboardModifier.ControlModifier, row(marked, 2))
    press("Del")
    assert (edges(entry(marked).marks), steps(marked)) == ([30, 35], ["Delete 2 Marks"])


def test_the_list_deletes_by_right_click(marked):
    pick(right_click(marked.marks_list.table, row(marked, 1)), "Delete")
    assert edges(entry(marked).marks) == [10, 20, 200, 204]
