from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QApplication

from cdvec.model import sentences
from cdvec.model.marks import Mark, Period
from cdvec.model.physiology import MEASURES
from cdvec.model.settings import Settings
from cdvec.study.model import Study
from cdvec_gui import theme
from cdvec_gui.panels.over_time.panel import OverTimePanel
from tests.gui.driving import settle, show_recording

LEFT = Qt.MouseButton.LeftButton
PERIODS = (Period(40, 160, "<b>{Rest}</b>"), Period(180, 360, "Tilt"), Period(165, 168, "Cough"))
WINDOW_S = 300


@pytest.fixture
def panel(workspace):
    panel = OverTimePanel(workspace)
    workspace.window.setCentralWidget(panel)
    panel.show()
    return panel


@pytest.fixture
def demo(qtbot, workspace):
    """Six minutes of the demo, which hold three windows."""
    show_recording(qtbot, workspace, settings=Settings(duration_s=360, surrogates=19))
    return workspace


@pytest.fixture
def windows(qtbot, panel, demo):
    """The sliding window's page, after a run."""
    panel.windows.length.setValue(WINDOW_S)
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
    QApplication.processEvents()


def add_twin(workspace):
    """Another entry of the same recording, without periods."""
    document = workspace.document
    twin = replace(document.entry, id="twin", periods=())
    document.edit("Add", lambda study: replace(study, entries=(*study.entries, twin)))
    return twin


def cells(table, title):
    """The first row with this title, as one text for each period."""
    row = [table.verticalHeaderItem(row).text().strip() for row in range(table.rowCount())].index(
        title
    )
    return [table.item(row, column).text() for column in range(table.columnCount())]


def test_empty_pages_say_what_to_do(panel, request):
    assert "Open a recording" in panel.windows.hint.text()
    assert not panel.windows.button.isEnabled()
    request.getfixturevalue("demo")
    assert "Press Analyse Windows" in panel.windows.hint.text()
    assert panel.windows.length.value() == 120
    panel.switch.setCurrentIndex(1)
    assert "Period tool" in panel.periods.hint.text()
    assert not panel.periods.button.isEnabled()


def test_both_answers_are_drawn_with_the_periods_and_a_lane_for_each_test(windows, demo):
    plots = windows.plots
    assert (plots.isVisible(), windows.state.isVisible()) == (True, False)
    for choice, track in zip((windows.rhythm, windows.shape), windows.run.answers, strict=True):
        choice.click()
        for key, lane in plots.tests.items():
            readings = [each.readings[key] for each in track.windows]
            assert plots.strength.dots[key].xData.tolist() == list(windows.run.centres_s)
            assert plots.strength.dots[key].yData.tolist() == [each.strength for each in readings]
            above = lane.dots[key].yData > [each.null_range[1] for each in readings]
            assert above.tolist() == [each.p <= 0.05 for each in readings]
            assert list(lane.dots) == [key]
    demo.document.edit_entry("Add periods", periods=PERIODS)
    assert [each.getRegion() for each in plots.strength.periods] == [
        (40, 160),
        (180, 360),
        (165, 168),
    ]
    assert not windows.state.isVisible()
    try:
        theme.choose("dark")
        brushes = plots.strength.dots["x_to_y"].opts["symbolBrush"]
        assert theme.DARK.base.lower() in {brush.color().name() for brush in brushes}
    finally:
        theme.choose("light")


def test_a_click_and_the_keys_pick_a_window_and_enter_shows_it(qtbot, windows, demo):
    plots, lane = windows.plots, windows.plots.strength
    place = lane.mapFromScene(lane.plotItem.vb.mapViewToScene(QPointF(185, 0.02)))
    qtbot.mouseClick(lane.viewport(), LEFT, pos=place)
    assert lane.marker.value() == pytest.approx(180)
    for key, index in (("End", 2), ("Right", 2), ("Left", 1), ("Home", 0)):
        qtbot.keyClick(plots, Qt.Key[f"Key_{key}"])
        assert lane.marker.value() == windows.run.centres_s[index]
    assert windows.readout.text().startswith("0:00:00 to 0:05:00: Breathing → Heart rhythm: str")
    with qtbot.waitSignal(demo.place_wanted) as wanted:
        qtbot.keyClick(plots, Qt.Key.Key_Return)
    assert wanted.args == [0, WINDOW_S]


def test_windows_go_stale_with_marks_and_length_and_come_back(qtbot, windows, demo):
    demo.document.edit_entry("Mark", marks=(Mark(25, 33),))
    assert windows.state.isVisible()
    assert "Out of date" in windows.state.text()
    demo.document.undo_stack.undo()
    assert not windows.state.isVisible()
    windows.length.selectAll()
    qtbot.keyClicks(windows.length, "360")
    qtbot.keyClick(windows.length, Qt.Key.Key_Return)
    assert windows.state.isVisible()
    press(qtbot, demo, windows.button)
    assert (windows.run.window_s, windows.state.isVisible()) == (360, False)


def test_windows_stay_with_their_recording_and_their_study(qtbot, panel, demo):
    page, first, twin = panel.windows, demo.document.entry, add_twin(demo)
    page.length.setValue(WINDOW_S)
    qtbot.mouseClick(page.button, LEFT)
    demo.document.select(twin.id)
    settle(qtbot, demo)
    assert page.hint.isVisible()
    with_windows = demo.document.study
    demo.document.show_study(Study((first,), Settings()))
    settle(qtbot, demo)
    assert page.hint.isVisible()
    demo.document.show_study(with_windows)
    settle(qtbot, demo)
    assert (page.plots.isVisible(), page.state.isVisible()) == (True, False)
    assert (len(page.plots.strength.dots["y_to_x"].xData), page.length.value()) == (3, WINDOW_S)


def test_a_cancelled_run_says_that_it_is_incomplete(qtbot, panel, demo):
    page = panel.windows
    demo.document.edit_settings("Slower", surrogates=9999)
    qtbot.mouseClick(page.button, LEFT)
    qtbot.waitUntil(lambda: page.run is not None)
    assert [job.label for job in demo.tasks.shown] == ["Analysing windows"]
    demo.tasks.cancel_shown()
    settle(qtbot, demo)
    assert page.state.text().startswith("Stopped after")


def test_a_cancelled_run_leaves_a_finished_one_in_place(qtbot, windows, demo):
    finished = windows.run
    windows.length.setValue(100)
    qtbot.mouseClick(windows.button, LEFT)
    qtbot.waitUntil(lambda: windows.run is not finished or demo.tasks.shown[0].fraction > 0.2)
    demo.tasks.cancel_shown()
    settle(qtbot, demo)
    assert windows.run is finished


def test_a_window_that_does_not_fit_is_explained(qtbot, panel, demo):
    panel.windows.length.setValue(9000)
    with qtbot.waitSignal(demo.tasks.failed) as failure:
        press(qtbot, demo, panel.windows.button)
    assert "does not fit" in failure.args[0]


def test_periods_stand_side_by_side_with_both_answers_and_physiology(qtbot, periods, demo):
    table, (rest, _cough, tilt) = periods.table, (each.result for each in periods.columns)
    assert table.horizontalHeaderItem(0).text() == "<b>{Rest}</b>"
    assert cells(table, "Time")[0] == "0:00:40–0:02:40"
    assert cells(table, "Verdict")[1] == "No answer"
    assert "“Cough”: Too few segments" in periods.notes.text()
    rate = MEASURES["heart_rate_bpm"].text(tilt.physiology.heart_rate_bpm)
    assert cells(table, "Heart rate")[2] == rate
    for choice, *answers in zip(
        (periods.rhythm, periods.shape), rest.answers, tilt.answers, strict=True
    ):
        choice.click()
        assert cells(table, "Verdict")[2] == sentences.short_verdict(answers[1])
        assert cells(table, "Strength")[2] == sentences.strength_text(answers[1], "y_to_x")
        assert periods.plot.dots["x_to_y"].yData.tolist() == [
            each.x_to_y.strength for each in answers
        ]
    assert "leaves out 60 s of “Tilt”" in periods.notes.text()
    table.setCurrentCell(0, 2)
    with qtbot.waitSignal(demo.place_wanted) as wanted:
        qtbot.keyClick(table, Qt.Key.Key_Return)
    assert wanted.args == [180, 360]


def test_periods_go_stale_and_stay_with_their_recording(qtbot, periods, demo):
    demo.document.edit_entry("Mark", marks=(Mark(200, 210),))
    assert periods.state.isVisible()
    assert cells(periods.table, "Verdict")[2] == "Out of date"
    demo.document.undo_stack.undo()
    assert not periods.state.isVisible()
    demo.document.select(add_twin(demo).id)
    settle(qtbot, demo)
    assert not periods.table.isVisible()
