import numpy as np
import pytest

from cdvec.model.recording import Channel, Recording
from cdvec.model.settings import Settings
from cdvec_gui.traces.beat_layer import beat_points
from cdvec_gui.traces.layout import BAND_HEIGHT, LANE_GAP
from tests.gui.driving import settle
from tests.gui.traces.gestures import (
    beat_point,
    brush,
    click,
    double_click,
    drag,
    pick,
    point,
    press,
    right_click,
)
from tests.gui.traces.recordings import entry, person, recording_of, show, steps, tint


@pytest.fixture
def beating(request, qtbot, empty_panel):
    show(qtbot, empty_panel, recording_of(), Settings(preset=getattr(request, "param", None)))
    empty_panel.state.navigator.show(10, 15)
    return empty_panel


def beats(panel):
    return panel.state.lanes.intervals.beats_s


def beat_after(panel, time_s):
    return float(beats(panel)[np.searchsorted(beats(panel), time_s)])


def test_the_intervals_are_drawn_under_the_ecg(beating):
    lanes = beating.plot.places.lanes
    assert [lane.title for lane, _ in lanes] == ["ECG (mV)", "Heart period (s)", "Breathing"]
    times, periods, _ = lanes[1][0].series.line(10, 25, 800)
    true = person().beat_times
    assert periods == pytest.approx(np.interp(times, true[1:], np.diff(true)), abs=0.005)


@pytest.mark.parametrize("beating", [None, "heart-period"], indirect=True)
def test_a_deleted_beat_is_flagged_and_can_be_put_back(qtbot, beating, workspace):
    before, beat_s = beats(beating), beat_after(beating, 17)
    red, _, blue = tint(beating, point(beating, beat_s + 0.3))
    assert red <= blue
    click(beating, beat_point(beating, beat_s))
    press("Del")
    assert len(beating.plot.curves) == 3, "the intervals stay while they are worked out again"
    settle(qtbot, workspace)
    assert beats(beating).tolist() == [each for each in before if each != beat_s]
    red, _, blue = tint(beating, point(beating, beat_s + 0.3))
    assert red - blue > 10

    double_click(beating, point(beating, beat_s + 0.03))
    settle(qtbot, workspace)
    assert beats(beating) == pytest.approx(before)
    assert steps(beating) == ["Delete Beat", "Add Beat"]


def test_a_beat_is_dragged_in_one_undo_step(qtbot, beating, workspace):
    beat_s = beat_after(beating, 17)
    drag(beating, beat_point(beating, beat_s), point(beating, beat_s + 0.4))
    settle(qtbot, workspace)
    assert beat_after(beating, beat_s - 0.1) == pytest.approx(beat_s + 0.4, abs=0.1)
    assert steps(beating) == ["Move Beat"]
    press("Ctrl+Z")
    settle(qtbot, workspace)
    assert beat_s in beats(beating)


def test_a_key_finds_the_next_doubtful_beat(qtbot, beating, workspace):
    beat_s = beat_after(beating, 17)
    pick(right_click(beating.plot, beat_point(beating, beat_s)), "Delete")
    settle(qtbot, workspace)
    press("End", "D")
    assert beating.state.beats.selected_s == beat_after(beating, beat_s)
    assert beating.strip.message.text().startswith("Doubtful beat 1 of 1")


def test_a_drag_beside_the_dots_still_marks(qtbot, beating):
    brush(qtbot, beating, beat_after(beating, 12), 18)
    assert (len(entry(beating).marks), steps(beating)) == (1, ["Add Mark"])


def test_a_zoomed_out_interval_trace_keeps_its_extremes(beating):
    intervals = beating.state.lanes.intervals
    _, periods, _ = intervals.line(0, 300, 40)
    assert len(periods) <= 80
    assert np.ptp(periods) == np.ptp(intervals.plausible[1])


def test_a_drag_from_a_crowded_dot_marks_and_moves_no_beat(panel):
    drag(panel, beat_point(panel, beat_after(panel, 12)), point(panel, 18))
    assert steps(panel) == ["Add Mark"]


def test_the_beats_of_a_lone_ecg_can_be_corrected(qtbot, empty_panel, workspace):
    show(qtbot, empty_panel, Recording((Channel.from_samples("ECG", person().ecg, 250),)))
    beat_s = beat_after(empty_panel, 17)
    click(empty_panel, beat_point(empty_panel, beat_s))
    press("Del")
    settle(qtbot, workspace)
    assert (entry(empty_panel).beat_edits.removed, beat_s in beats(empty_panel)) == (
        (beat_s,),
        False,
    )


def test_no_beat_lies_under_a_lanes_title_at_any_amplitude(panel):
    press("Up", "Up", "Up")
    scale = panel.plot.places.lanes[0][1]
    heights = [dot.y() for dot in beat_points(panel.state, panel.plot.places).values()]
    title_bottom = panel.plot.places.lanes_top + BAND_HEIGHT
    assert min(heights) == scale.top >= title_bottom + LANE_GAP


def test_breaths_are_drawn_and_a_key_hides_them_with_the_beats(panel):
    lanes, places = panel.state.lanes, panel.plot.places
    time_s = float(lanes.landmarks.breaths.in_s[3])
    y = places.lanes[2][1].y(person().breathing[[round(time_s * 250)]])[0]
    red, green, _ = tint(panel, panel.plot.point_at(time_s, y + 1).toPoint())
    assert green - red > 100
    press("V")
    assert ([lane.title for lane in lanes.shown], lanes.breathing) == (
        ["ECG (mV)", "Breathing"],
        None,
    )
