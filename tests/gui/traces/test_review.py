import pytest
from PySide6.QtTest import QTest

from tests.gui.driving import settle
from tests.gui.traces.gestures import LEFT, press
from tests.gui.traces.recordings import entry, person, recording_of, show, shown, steps

FLAT_STARTS_S = (40, 140, 240)


@pytest.fixture
def reviewing(qtbot, workspace, empty_panel):
    ecg = person().ecg.copy()
    for start_s in FLAT_STARTS_S:
        ecg[start_s * 250 : (start_s + 8) * 250] = 0
    show(qtbot, empty_panel, recording_of(ecg))
    press("F")
    settle(qtbot, workspace)
    return empty_panel


def marked_flats(panel):
    marks = entry(panel).marks
    return [each for each in FLAT_STARTS_S if any(m.start_s < each + 4 < m.end_s for m in marks)]


def test_suggestions_count_for_nothing_until_accepted(reviewing):
    assert "1 of 3: Dropout in ECG" in reviewing.strip.message.text()
    assert [button.text() for button in reviewing.strip.review_buttons[:2]] == [
        "Accept (A)",
        "Skip (X)",
    ]
    assert (entry(reviewing).marks, steps(reviewing)) == ((), [])


def test_keys_accept_and_skip_while_the_view_follows(reviewing):
    press("A")
    assert "2 of 3" in reviewing.strip.message.text()
    assert shown(reviewing)[0] < 140 < 148 < shown(reviewing)[1]
    press("X", "A")
    assert marked_flats(reviewing) == [40, 240]
    assert {mark.origin for mark in entry(reviewing).marks} == {"suggested"}
    assert len(steps(reviewing)) == 2
    assert not reviewing.strip.review_buttons[0].isVisible()


def test_undo_and_back_return_to_a_suggestion(reviewing):
    press("A", "X", "Z")
    assert "2 of 3" in reviewing.strip.message.text()
    press("Ctrl+Z")
    assert "1 of 3" in reviewing.strip.message.text()


def test_accepting_all_is_one_step_and_leaves_out_the_skipped(reviewing):
    press("X")
    QTest.mouseClick(reviewing.strip.review_buttons[3], LEFT)
    assert (marked_flats(reviewing), steps(reviewing)) == ([140, 240], ["Accept 2 Suggestions"])


def test_suggestions_vanish_with_their_pair(reviewing, workspace):
    workspace.document.edit_entry("Swap", x="Breathing", y="ECG")
    assert len(reviewing.state.review.waiting) == 0


def test_a_clean_recording_is_said_to_be_so(qtbot, panel, workspace):
    press("F")
    settle(qtbot, workspace)
    assert "No artefacts were found" in workspace.banner.text
