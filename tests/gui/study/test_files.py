import hashlib
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import Qt

from cdvec.model.marks import Mark
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.outcomes import Outcome
from cdvec.study.storage import load_study, save_study
from tests.core.study.cohort.builders import write_recording
from tests.gui.study.steps import CTRL, answering, click_button, rest, texts, will_pick

FORMAT_1 = Path(__file__).parents[2] / "samples" / "study-1"
MARKS = (Mark(1, 2, "Cough", id="m"),)
CRASH = """
import os, sys
from pathlib import Path
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMainWindow
from cdvec.model.folders import user_state
from cdvec.model.marks import Mark
from cdvec_gui.study.files import StudyFiles
from cdvec_gui.workspace import Workspace

application, window = QApplication(), QMainWindow()
workspace = Workspace(window)
files = StudyFiles(workspace)
files.open(Path(sys.argv[1]))

def tick():
    workspace.document.edit_entry("Mark", marks=(Mark(1, 2, "Cough", id="m"),))
    if any(user_state("recovery").glob("[!.]*.cdvec")):
        os._exit(9)

timer = QTimer(interval=20)
timer.timeout.connect(tick)
timer.start()
application.exec()
"""


@pytest.fixture
def opened(qtbot, workspace, panel, files, saved):
    files.open(saved)
    rest(qtbot, workspace)
    return workspace.document


@pytest.fixture
def copies(private_state):
    return lambda: list((private_state / "recovery").glob("[!.]*.cdvec"))


def test_the_first_save_asks_for_a_name_and_later_ones_do_not(
    qtbot, workspace, files, three, tmp_path, monkeypatch
):
    will_pick(monkeypatch, tmp_path / "my study v1.2")
    qtbot.keyClick(workspace.window, Qt.Key.Key_S, CTRL)
    assert three.path == tmp_path / "my study v1.2.cdvec"
    will_pick(monkeypatch, None)
    three.edit_entry("Mark", marks=MARKS)
    qtbot.keyClick(workspace.window, Qt.Key.Key_S, CTRL)
    assert not three.is_modified
    assert load_study(three.path).study == three.study


def test_closing_asks_about_unsaved_work(qtbot, files, opened, saved):
    with answering(qtbot):
        assert files.confirm_discard()
    opened.edit_entry("Mark", marks=MARKS)
    with answering(qtbot, "Cancel", "Don't Save", "Save"):
        assert not files.confirm_discard()
        assert files.confirm_discard()
        assert load_study(saved).study.entries[0].marks == ()
        assert files.confirm_discard()
    assert load_study(saved).study.entries[0].marks == MARKS


def test_release_1s_recovery_copy_opens_and_saving_keeps_its_old_file(
    qtbot, workspace, files, tmp_path, private_state
):
    origin = shutil.copytree(FORMAT_1, tmp_path / "old") / "study.cdvec"
    before, recovery = origin.read_bytes(), private_state / "recovery"
    copy = json.loads(before)
    copy["labels"] = {"origin": str(origin), "stamp": hashlib.sha256(before).hexdigest()}
    for source in (source for entry in copy["recordings"] for source in entry["sources"]):
        source["path"] = (origin.parent / source["path"]).as_posix()
    copy["recordings"][1]["marks"][0]["reason"] = "Unsaved"
    recovery.mkdir(parents=True, exist_ok=True)
    (recovery / "crashed.cdvec").write_text(json.dumps(copy), encoding="ascii")
    with answering(qtbot, "Recover"):
        assert files.offer_recovery()
    rest(qtbot, workspace)
    assert files.save()
    study = load_study(origin).study
    assert (study.entries[1].marks[0].reason, cohort_of(study).rows[0].state) == (
        "Unsaved",
        "older",
    )
    assert origin.with_stem("study (format 1)").read_bytes() == before
    assert "study (format 1).cdvec" in workspace.banner.text


def test_only_a_touched_example_is_asked_about(qtbot, files, demo, monkeypatch):
    demo.document.store(demo.document.entry_id, analysis=Outcome("a", "b"))
    with answering(qtbot):
        assert files.confirm_discard()
    demo.document.edit_entry("Mark", marks=MARKS)
    will_pick(monkeypatch, None)
    with answering(qtbot, "Save"):
        assert not files.confirm_discard()


def test_a_failed_save_keeps_the_work_and_offers_another_place(
    qtbot, workspace, files, three, tmp_path, monkeypatch
):
    three.edit_entry("Mark", marks=MARKS)
    will_pick(monkeypatch, tmp_path / "gone" / "a.cdvec")
    assert not files.save()
    assert "could not be written" in workspace.banner.text
    assert (three.path, three.is_modified) == (None, True)
    will_pick(monkeypatch, tmp_path / "a.cdvec")
    click_button(qtbot, workspace.banner, "Save As…")
    assert load_study(tmp_path / "a.cdvec").study.entries[0].marks == MARKS


def test_another_windows_save_is_overwritten_only_on_request(
    qtbot, files, opened, saved, monkeypatch
):
    save_study(opened.study.with_entry(opened.entry_id, group="Theirs"), saved)
    theirs = saved.read_bytes()
    opened.edit_entry("Mark", marks=MARKS)
    will_pick(monkeypatch, saved)
    with answering(qtbot, "Cancel", "Save As…", "Cancel"):
        assert not files.save()
        assert not files.save()
    assert saved.read_bytes() == theirs
    with answering(qtbot, "Overwrite"):
        assert files.save()
    assert load_study(saved).study.entries[0].marks == MARKS


def test_reopening_the_same_file_after_saving_into_it_keeps_the_marks(
    qtbot, workspace, files, opened, saved
):
    opened.edit_entry("Mark", marks=MARKS)
    with answering(qtbot, "Save"):
        files.open(saved)
        rest(qtbot, workspace)
    assert opened.entry.marks == MARKS


def test_a_newer_file_leaves_the_open_study_alone(qtbot, workspace, files, three, tmp_path):
    before, newer = three.study, tmp_path / "newer.cdvec"
    newer.write_text('{"format": "cdvec study", "version": 99}', encoding="ascii")
    files.open(newer)
    rest(qtbot, workspace)
    assert "newer cdvec" in workspace.banner.text
    assert three.study is before


def test_a_moved_folder_opens_with_its_results(qtbot, workspace, panel, files, saved, tmp_path):
    files.open(saved.parent.rename(tmp_path / "moved") / saved.name)
    rest(qtbot, workspace)
    assert texts(panel.table, 2) == ["analysed"] * 3
    assert (workspace.banner.text, workspace.document.is_modified) == ("", False)
    assert workspace.signals.plan is not None


def test_a_changed_file_is_reported_though_it_is_not_on_screen(
    qtbot, workspace, panel, files, saved
):
    write_recording(saved.parent / "data" / "p3.csv", seed=9)
    files.open(saved)
    rest(qtbot, workspace)
    assert "Changed on disk since last read: “p3.csv”" in workspace.banner.text
    assert texts(panel.table, 2) == ["analysed", "analysed", "stale"]


def test_locating_one_missing_file_finds_them_all(
    qtbot, workspace, panel, files, saved, tmp_path, monkeypatch
):
    elsewhere = (saved.parent / "data").rename(tmp_path / "elsewhere")
    files.open(saved)
    rest(qtbot, workspace)
    assert texts(panel.table, 2) == ["missing"] * 3
    will_pick(monkeypatch, elsewhere / "p1.csv")
    click_button(qtbot, workspace.banner, "Locate…")
    rest(qtbot, workspace)
    assert texts(panel.table, 2) == ["analysed"] * 3
    assert cohort_of(workspace.document.study).is_complete
    assert workspace.signals.plan is not None


def test_the_autosaved_copy_follows_the_work_and_goes_with_a_save(qtbot, files, opened, copies):
    opened.edit_entry("Mark", marks=MARKS)
    qtbot.waitUntil(lambda: bool(copies()))
    assert load_study(copies()[0]).study.entries[0].marks == MARKS
    with answering(qtbot):
        assert not files.offer_recovery(), "a living window's copy is not abandoned"
    files.save()
    assert copies() == []


def test_work_is_recovered_after_the_process_dies(qtbot, workspace, files, saved, copies):
    crash = [sys.executable, "-c", CRASH, str(saved)]
    assert subprocess.run(crash, cwd=Path(__file__).parents[3], timeout=180).returncode == 9
    (abandoned,) = copies()
    with answering(qtbot, "Cancel", "Recover"):
        assert not files.offer_recovery()
        assert files.offer_recovery()
    document = workspace.document
    assert (document.path, document.entry.marks, document.is_modified) == (saved, MARKS, True)
    assert [each != abandoned for each in copies()] == [True]
    with answering(qtbot):
        assert files.save()
    assert load_study(saved).study.entries[0].marks == MARKS


def test_a_study_that_was_never_saved_is_recovered_or_discarded(qtbot, files, demo, copies):
    demo.document.edit_entry("Mark", marks=MARKS)
    files.autosave_now()
    for name in ("one", "two"):
        shutil.copy(copies()[0], copies()[0].with_stem(name))
    demo.document.undo_stack.undo()
    with answering(qtbot, "Discard", "Recover"):
        assert files.offer_recovery()
    assert (demo.document.path, demo.document.entry.marks) == (None, MARKS)
    files.close()
    assert copies() == []


def test_an_autosave_that_fails_says_so(qtbot, workspace, files, three, private_state):
    (private_state / "recovery").touch()
    three.edit_entry("Mark", marks=MARKS)
    qtbot.waitUntil(lambda: "Autosave is not working" in workspace.banner.text)
