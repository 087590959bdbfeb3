from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit

from cdvec.model.marks import Mark
from cdvec.model.recording import Channel, Recording
from cdvec.model.settings import Settings
from cdvec_gui import theme
from cdvec_gui.exporting.picture_menus import PictureMenus
from cdvec_gui.traces.plot import AXIS_WIDTH
from tests.gui.driving import settle, show_recording
from tests.gui.traces.gestures import (
    LEFT,
    PLAIN,
    drag,
    pick,
    point,
    press,
    right_click,
    type_text,
    wheel,
)
from tests.gui.traces.recordings import about, entry, person, recording_of, show, shown, tint


def titles(panel):
    return [lane.title for lane, _ in panel.plot.places.lanes]


def test_an_empty_panel_says_what_to_do(empty_panel):
    assert "Open a recording" in empty_panel.hint.text()
    assert not any(
        action.isEnabled() for action in empty_panel.tools.actions() if action.iconText()
    )


def test_a_recording_opens_at_its_first_minute_with_named_traces(panel):
    assert shown(panel) == [0, 60]
    assert titles(panel) == ["ECG (mV)", "Heart period (s)", "Breathing"]
    assert [action.iconText() for action in panel.tools.actions() if action.isChecked()] == [
        "Mark",
        "Beats",
    ]


def test_another_recording_opens_at_its_start_with_the_keys_in_hand(qtbot, panel, workspace):
    press("End")
    show_recording(qtbot, workspace)
    press("PgDown")
    assert shown(panel) == [60, 120]


def test_a_fast_map_opens_where_its_oscillations_can_be_seen(qtbot, workspace, empty_panel):
    show_recording(qtbot, workspace, example="henon")
    assert 40 < workspace.view.width_s * workspace.signals.pair.x.rate_hz < 300


def test_each_channel_keeps_its_own_rate_and_start(qtbot, empty_panel):
    pulse = np.zeros(1000)
    pulse[100] = 1
    late = replace(Channel.from_samples("Resp", pulse, 10), start_s=20)
    show(qtbot, empty_panel, Recording((recording_of().channels[0], late)))
    times, ys = empty_panel.plot.curves[2].getData()
    assert (times[0], times[ys.argmin()]) == pytest.approx((20, 30))


def test_a_lone_channel_is_shown_with_what_is_lacking(qtbot, empty_panel):
    show(qtbot, empty_panel, Recording(recording_of().channels[1:]))
    assert titles(empty_panel) == ["Breathing"]
    assert "Add the file" in empty_panel.strip.message.text()
    (suggest,) = (each for each in empty_panel.tools.actions() if "Suggest" in each.iconText())
    assert not suggest.isEnabled()


def test_an_unknown_channel_is_explained(qtbot, empty_panel):
    show(qtbot, empty_panel, recording_of(), x="<b>EEG</b>")
    assert "no channel “<b>EEG</b>”" in empty_panel.strip.message.text()


def test_the_wheel_zooms_about_the_pointer(panel):
    position = point(panel, 45)
    wheel(panel, position, up=3)
    assert panel.state.view.width_s < 30
    assert abs(point(panel, 45).x() - position.x()) <= 1


def test_zooming_stops_at_the_whole_recording_and_at_a_few_samples(panel):
    wheel(panel, point(panel, 30), up=-100)
    assert shown(panel) == [0, 300]
    wheel(panel, point(panel, 30), up=100)
    assert panel.state.view.width_s == pytest.approx(0.1)


def test_sideways_and_shifted_wheels_pan(panel):
    wheel(panel, point(panel, 30), left=-2)
    assert shown(panel) == about(12, 72)
    wheel(panel, point(panel, 30), up=1, modifiers=Qt.KeyboardModifier.ShiftModifier)
    assert shown(panel) == about(6, 66)


def test_the_pan_tool_and_the_middle_button_drag_the_view(panel):
    drag(panel, point(panel, 50), point(panel, 30), Qt.MouseButton.MiddleButton)
    assert shown(panel) == about(20, 80)
    press("H")
    drag(panel, point(panel, 70), point(panel, 60))
    assert shown(panel) == pytest.approx([30, 90], abs=0.2)
    assert entry(panel).marks == ()


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        (["PgDown", "PgDown", "PgUp"], [60, 120]),
        (["Right", "Right", "Left"], [6, 66]),
        (["End", "PgDown"], [240, 300]),
        (["End", "Home", "Left"], [0, 60]),
        (["+"], [15, 45]),
        (["-"], [0, 120]),
        (["W"], [0, 300]),
    ],
)
def test_keys_move_the_view(panel, keys, expected):
    press(*keys)
    assert shown(panel) == about(*expected)


def test_keys_change_the_amplitude_and_restore_it(panel):
    def height():
        return np.ptp(panel.plot.curves[1].getData()[1])

    usual = height()
    press("Down", "Down")
    assert height() < 0.6 * usual
    press("0")
    assert height() == pytest.approx(usual)


def test_plain_keys_stay_with_the_field_that_has_the_focus(panel, workspace):
    field = QLineEdit()
    workspace.window.statusBar().addWidget(field)
    field.show()
    field.setFocus()
    type_text("wh+0")
    press("PgDown")
    assert (field.text(), shown(panel)) == ("wh+0", [0, 60])
    press("F6", "PgDown")
    assert shown(panel) == [60, 120]


def test_plain_keys_stay_with_the_menu_bar_while_it_is_in_use(panel, workspace):
    workspace.window.menuBar().setFocus()
    press("W", "PgDown")
    assert shown(panel) == [0, 60]


def test_a_view_moved_by_another_panel_stays_inside_the_recording(panel, workspace):
    workspace.view.centre_on(295)
    assert shown(panel) == [240, 300]
    assert panel.plot.viewRange()[0] == [240, 300]


def test_the_overview_jumps_on_a_click_and_follows_a_drag(panel):
    bar = panel.overview

    def at(time_s):
        return QPoint(round(AXIS_WIDTH + bar.ruler.x(time_s)), 15)

    QTest.mouseClick(bar, LEFT, PLAIN, at(200))
    assert shown(panel) == pytest.approx([170, 230], abs=0.5)
    QTest.mousePress(bar, LEFT, PLAIN, at(180))
    QTest.mouseMove(bar, at(100))
    QTest.mouseRelease(bar, LEFT, PLAIN, at(100))
    assert shown(panel) == pytest.approx([90, 150], abs=1)


def test_the_prepared_signals_follow_the_marks_and_leave_them_blank(qtbot, panel, workspace):
    press("R")
    workspace.document.edit_entry("Mark", marks=(Mark(20, 30),))
    settle(qtbot, workspace)
    assert titles(panel) == ["ECG, prepared (mV)", "Breathing, prepared"]
    times = panel.plot.curves[0].getData()[0]
    assert not ((times > 20.1) & (times < 29.9)).any()
    assert (times > 30).any()
    press("R")
    assert titles(panel) == ["ECG (mV)", "Heart period (s)", "Breathing"]


def test_missing_data_is_shaded_in_its_own_trace(qtbot, empty_panel):
    breathing = person().breathing.copy()
    breathing[5000:7500] = np.nan
    show(qtbot, empty_panel, recording_of(breathing=breathing))
    assert tint(empty_panel, point(empty_panel, 25, lane=2)).max() < 245
    assert tint(empty_panel, point(empty_panel, 25, lane=0)).min() == 255


def test_time_outside_the_analysed_stretch_is_dimmed(qtbot, empty_panel):
    show(qtbot, empty_panel, recording_of(), Settings(start_s=20, duration_s=25))
    dimmed = [tint(empty_panel, point(empty_panel, time_s)).min() < 250 for time_s in (15, 30, 58)]
    assert dimmed == [True, False, True]


def test_a_right_click_copies_a_picture_with_the_marks(qtbot, empty_panel, workspace):
    _menus = PictureMenus(workspace)
    show(qtbot, empty_panel, recording_of(), marks=(Mark(20, 30),))
    pick(right_click(empty_panel.plot, point(empty_panel, 45)), "Copy Picture")
    picture = QApplication.clipboard().image()
    QApplication.clipboard().clear()
    colour = picture.pixelColor(
        point(empty_panel, 25) * (picture.width() // empty_panel.plot.width())
    )
    assert colour.red() - colour.blue() > 30


def test_the_traces_follow_the_theme(panel):
    try:
        theme.choose("dark")
        assert tint(panel, point(panel, 30)).max() < 60
        assert panel.plot.curves[0].opts["pen"].color().lightness() > 180
    finally:
        theme.choose("system")
