from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF, Qt

from cdvec.model.marks import Mark, Period
from cdvec.model.settings import Settings
from cdvec.study.model import Study
from cdvec_gui import theme
from cdvec_gui.panels.over_time.panel import OverTimePanel
from tests.gui.driving import settle

LEFT = Qt.MouseButton.LeftButton
PERIODS = (Period(40, 220, "<b>Rest</b>"), Period(240, 600, "Tilt"), Period(225, 235, "Cough"))


@pytest.fixture
def panel(workspace):
    panel = OverTimePanel(workspace)
    workspace.window.setCentralWidget(panel)
    panel.show()
    return panel


@pytest.fixture
def windows(qtbot, panel, demo):
    """The sliding window's page, after a run."""
    demo.document.edit_settings("Quicker", surrogates=19)
    press(qtbot, demo, panel.windows.button)
    return panel.windows


@pytest.fixture
def periods(qtbot, panel, demo):
    """The periods' page, after a run."""
    qtbot.mouseClick(panel.switch, LEFT, pos=panel.switch.tabRect(1).center())
    demo.document.edit_entry("Add periods", periods=PERIODS)
    press(qtbot, demo, panel.periods.button)
    return panel.periods


def press(qtbot, workspace, button):
    qtbot.mouseClick(button, LEFT)
    settle(qtbot, workspace)


def add_twin(workspace):
    """Another entry of the same recording, without periods."""
    document = workspace.document
    twin = replace(document.entry, id="twin", periods=())
    document.edit("Add", lambda study: replace(study, entries=(*study.entries, twin)))
    return twin


def cells(table, row):
    return [table.item(row, column).text() for column in range(table.columnCount())]


def test_empty_pages_say_what_to_do(panel, request):
    assert "Open a recording" in panel.windows.hint.text()
    assert not panel.windows.button.isEnabled()
    request.getfixturevalue("demo")
    assert "Press Analyse Windows" in panel.windows.hint.text()
    assert "Period tool" in panel.periods.hint.text()
    assert not panel.periods.button.isEnabled()
    assert panel.windows.length.value() == 300


def test_the_plot_shows_every_window_both_ways(windows):
    assert windows.plot.isVisible()
    assert not windows.state.isVisible()
    for direction, dots in windows.plot.dots.items():
        assert dots.xData.tolist() == windows.run.layout.centres_s.tolist()
        assert dots.yData.tolist() == [each.readings[direction].c for each in windows.run.windows]


def test_a_click_and_the_keys_move_the_traces(qtbot, windows, demo):
    plot, view, centres = windows.plot, demo.view, windows.run.layout.centres_s
    place = plot.mapFromScene(plot.plotItem.vb.mapViewToScene(QPointF(400, 0.02)))
    qtbot.mouseClick(plot.viewport(), LEFT, pos=place)
    assert (view.centre_s, view.width_s) == pytest.approx((400, 60), abs=2)
    assert plot.shown_stretch.getRegion() == (view.start_s, view.end_s)
    for key, index in (("End", -1), ("Right", -1), ("Left", -2), ("Home", 0), ("Right", 1)):
        qtbot.keyClick(plot, Qt.Key[f"Key_{key}"])
        assert view.centre_s == pytest.approx(centres[index])
    qtbot.keyClick(plot, Qt.Key.Key_Home)
    assert windows.readout.text().startswith("0:00:00 to 0:05:00: Breathing → Heart c 0.")


def test_windows_go_stale_with_marks_and_length_and_come_back(qtbot, windows, demo):
    demo.document.edit_entry("Mark", marks=(Mark(25, 33),))
    assert windows.state.isVisible()
    assert "Out of date" in windows.state.text()
    demo.document.undo_stack.undo()
    assert not windows.state.isVisible()
    windows.length.selectAll()
    qtbot.keyClicks(windows.length, "500")
    qtbot.keyClick(windows.length, Qt.Key.Key_Return)
    assert windows.state.isVisible()
    press(qtbot, demo, windows.button)
    assert (windows.run.layout.window_s, windows.state.isVisible()) == (500, False)


def test_another_recording_never_shows_these_windows(qtbot, panel, demo):
    page, first, twin = panel.windows, demo.document.entry, add_twin(demo)
    qtbot.mouseClick(page.button, LEFT)
    demo.document.select(twin.id)
    settle(qtbot, demo)
    assert not page.plot.isVisible()
    demo.document.select(first.id)
    settle(qtbot, demo)
    assert page.plot.isVisible()
    assert len(page.plot.dots["y_to_x"].xData) == len(page.run.layout.centres_s)
    demo.document.show_study(Study((first,), Settings()))
    settle(qtbot, demo)
    assert not page.plot.isVisible()


def test_a_cancelled_run_says_that_it_is_incomplete(qtbot, panel, demo):
    page = panel.windows
    demo.document.edit_settings("Slower", surrogates=9999)
    qtbot.mouseClick(page.button, LEFT)
    qtbot.waitUntil(lambda: page.run is not None)
    assert [job.label for job in demo.tasks.shown] == ["Analysing windows"]
    demo.tasks.cancel_shown()
    settle(qtbot, demo)
    assert page.state.text().startswith("Stopped after")


def test_a_window_that_does_not_fit_is_explained(qtbot, panel, demo):
    panel.windows.length.setValue(9000)
    with qtbot.waitSignal(demo.tasks.failed) as failure:
        press(qtbot, demo, panel.windows.button)
    assert "does not fit" in failure.args[0]


def test_periods_stand_side_by_side_at_equal_length(periods):
    rest, cough, tilt = (cells(periods.table, row) for row in range(3))
    assert rest[:2] == ["<b>Rest</b>\n0:00:40–0:03:40", "3 min"]
    assert (tilt[1], tilt[4]) == ("3 min", "Breathing → Heart")
    assert f"c {periods.rows[2].result.y_to_x.c:.3f}, p 0.01\nchance " in tilt[2]
    assert "Too few segments" in cough[1]
    assert "leaves out 3 min of “Tilt”" in periods.notes.text()
    assert periods.plot.dots["x_to_y"].yData.tolist() == [
        periods.rows[row].result.x_to_y.c for row in (0, 2)
    ]


def test_enter_shows_a_period_on_the_traces(qtbot, periods, demo):
    periods.table.setCurrentCell(2, 0)
    qtbot.keyClick(periods.table, Qt.Key.Key_Return)
    assert (demo.view.start_s, demo.view.end_s) == (240, 600)


def test_periods_go_stale_and_stay_with_their_recording(qtbot, periods, demo):
    demo.document.edit_entry("Remove a period", periods=PERIODS[1:])
    assert periods.state.isVisible()
    assert cells(periods.table, 1)[4] == "Out of date"
    assert periods.notes.text() == ""
    demo.document.undo_stack.undo()
    assert not periods.state.isVisible()
    demo.document.select(add_twin(demo).id)
    settle(qtbot, demo)
    assert not periods.table.isVisible()


def test_hollow_dots_follow_the_theme(windows):
    def fills():
        return {brush.color().name() for brush in windows.plot.dots["x_to_y"].opts["symbolBrush"]}

    try:
        theme.choose("dark")
        assert theme.DARK.base.lower() in fills()
    finally:
        theme.choose("light")
    assert theme.DARK.base.lower() not in fills()
