import pytest
from PySide6.QtWidgets import QPushButton

from cdvec.systems.examples import EXAMPLES
from tests.gui.window.user import write_person


def test_an_unreadable_file_is_explained_and_the_work_stays(user, tmp_path):
    user.brush(25, 33)
    (path := tmp_path / "&amp;.edf").write_bytes(b"")
    user.open(path)
    assert "empty" in user.banner
    assert (len(user.entry.marks), user.questions) == (1, [])


def test_unsaved_marks_are_not_replaced_without_asking(user, person):
    user.brush(25, 33)
    user.answers = ["Cancel"]
    user.open(person)
    assert (user.entry.participant, len(user.entry.marks)) == ("demo", 1)


def test_a_dropped_file_opens_and_becomes_a_recent_one(user, person):
    user.drop(person)
    assert (user.entry.x, user.entry.y) == ("ECG", "Resp")
    user.menu("Examples", "Hénon Maps")
    user.wait()
    assert EXAMPLES["henon"].truth in user.banner
    assert user.workspace.document.study.settings.segment_length == 10
    recent = user.window.opener.recent_menu
    recent.aboutToShow.emit()
    recent.actions()[0].trigger()
    user.wait()
    assert user.entry.sources[0].path == person


def test_a_file_on_the_command_line_opens(user, person):
    user.quit()
    user.launch(person)
    assert user.workspace.signals.pair.x.name == "ECG"


@pytest.fixture
def halves(tmp_path):
    return [write_person(tmp_path / f"{name}.csv", 120, [name]) for name in ("ECG", "Resp")]


def test_two_files_that_complete_each_other_open_as_one_recording(user, halves):
    user.drop(*reversed(halves))
    assert [source.path for source in user.entry.sources] == halves
    assert "from their first samples" in user.window.settings.channels.alignment.text()
    user.window.settings.channels.offset.setValue(30)
    user.wait()
    assert user.workspace.signals.pair.y.start_s == 30
    assert user.window.settings.stretch.usable.text() == "90 of 90 s usable"


def test_the_other_signal_can_be_added_later(user, halves):
    user.open(halves[0])
    assert "Add the file that holds the other signal" in user.window.settings.problem.text()
    assert not user.window.settings.unfold.isVisible()
    user.will_pick(halves[1])
    user.click(user.workspace.banner.findChildren(QPushButton)[-1])
    user.wait()
    assert user.analyse().result.names.y == "Breathing"


def test_two_whole_recordings_can_open_as_a_study(user, person, tmp_path):
    user.answers = ["Two Recordings"]
    user.drop(person, write_person(tmp_path / "p02.csv", 60, seed=1))
    assert [entry.participant for entry in user.workspace.document.study.entries] == ["p01", "p02"]


def test_choosing_the_other_signals_channel_swaps_the_two(user, person):
    user.open(person)
    user.choose(user.window.settings.channels.choices["x"], "Resp")
    assert (user.entry.x, user.entry.y) == ("Resp", "ECG")
