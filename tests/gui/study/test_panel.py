import shutil

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from cdvec.io.formats.choices import ImportChoices
from cdvec.model.marks import Mark
from cdvec.model.settings import Settings
from cdvec.study.model import Study
from tests.core.study.cohort.builders import write_recording
from tests.gui.driving import show_recording
from tests.gui.study.steps import (
    CTRL,
    SHIFT,
    answering,
    click_button,
    click_cell,
    command,
    rest,
    start_typing,
    texts,
    will_pick,
)


def field(document, name):
    return [getattr(entry, name) for entry in document.study.entries]


def test_a_folder_replaces_an_untouched_example_in_one_step_and_offers_groups(
    qtbot, workspace, panel, tmp_path, monkeypatch
):
    for seed, name in enumerate(["s_old_1", "s_old_2", "s_young_1", "s_young_2"]):
        write_recording(tmp_path / f"{name}.csv", seed)
    (tmp_path / "s_young_3.csv").touch()
    show_recording(qtbot, workspace, settings=Settings(k1=7))
    document = workspace.document
    will_pick(monkeypatch, tmp_path)
    command(workspace, "Add a Folder")
    rest(qtbot, workspace)
    assert texts(panel.table, 2) == ["new"] * 4 + ["failed"]
    assert "is empty" in panel.table.model().index(4, 0).data(Qt.ItemDataRole.ToolTipRole)
    assert (document.study.settings, document.undo_stack.count()) == (Settings(), 1)
    click_button(qtbot, workspace.banner, "Use These Groups")
    assert field(document, "group") == ["old"] * 2 + ["young"] * 3
    document.undo_stack.setIndex(0)
    assert field(document, "participant") == ["demo"]


def test_a_marked_example_stays(qtbot, panel, demo, tmp_path):
    demo.document.edit_entry("Mark", marks=(Mark(1, 2),))
    panel.add_paths([write_recording(tmp_path / "p1.csv", 1)])
    rest(qtbot, demo)
    assert texts(panel.table, 0) == ["demo", "p1"]


def test_files_already_there_and_their_copies_are_skipped(qtbot, workspace, panel, three, tmp_path):
    shutil.copy(tmp_path / "data" / "p1.csv", tmp_path / "data" / "copy.csv")
    write_recording(tmp_path / "data" / "p4.csv", 4)
    panel.add_paths([tmp_path / "data"])
    rest(qtbot, workspace)
    assert texts(panel.table, 0) == ["p1", "p2", "p3", "p4"]
    assert "Skipped 4" in workspace.banner.text


def test_a_rate_is_asked_for_once_for_all_files_alike(
    qtbot, workspace, panel, tmp_path, monkeypatch
):
    for seed in (1, 2, 3):
        write_recording(tmp_path / f"p{seed}.csv", seed, timed=False)
    write_recording(tmp_path / "unlike.csv", 4, timed=False, names="ECG,Resp")
    answers = {"p1.csv": ImportChoices(rate_hz=10), "unlike.csv": None}
    monkeypatch.setattr(
        "cdvec_gui.importing.ask_import_choices", lambda _parent, path, *_: answers.pop(path.name)
    )
    panel.add_paths([tmp_path])
    rest(qtbot, workspace)
    assert answers == {}
    assert texts(panel.table, 2) == ["new", "new", "new", "failed"]
    assert workspace.signals.pair.x.rate_hz == 10


def test_files_on_their_way_do_not_join_another_study(qtbot, workspace, panel, tmp_path):
    panel.add_paths([write_recording(tmp_path / "p1.csv", 1)])
    workspace.document.show_study(Study())
    rest(qtbot, workspace)
    assert workspace.document.study.entries == ()


def test_going_through_the_recordings_by_key_and_by_click(qtbot, workspace, panel, three):
    for key in (Qt.Key.Key_Up, Qt.Key.Key_D, Qt.Key.Key_Down, Qt.Key.Key_Down, Qt.Key.Key_Down):
        qtbot.keyClick(workspace.window, key, CTRL)
    rest(qtbot, workspace)
    assert (three.entry.participant, panel.table.currentIndex().row()) == ("p3", 2)
    assert texts(panel.table, 2) == ["reviewed", "new", "new"]
    click_cell(qtbot, panel.table, 1)
    assert three.entry.participant == "p2"


def test_selected_rows_get_a_group_or_are_removed_together(qtbot, workspace, panel, three):
    def type_group(dialog):
        qtbot.keyClicks(dialog.findChild(QComboBox).lineEdit(), "Patients")
        click_button(qtbot, dialog, "OK")

    rest(qtbot, workspace)
    click_cell(qtbot, panel.table, 1)
    click_cell(qtbot, panel.table, 2, modifier=SHIFT)
    with answering(qtbot, type_group):
        command(workspace, "Set Group")
    assert field(three, "group") == ["", "Patients", "Patients"]
    command(workspace, "Remove")
    assert field(three, "participant") == ["p1"]
    three.undo_stack.undo()
    assert field(three, "group") == ["", "Patients", "Patients"]


def test_participants_are_renamed_in_place_or_numbered(qtbot, workspace, panel, three):
    rest(qtbot, workspace)
    click_cell(qtbot, panel.table, 1)
    qtbot.keyClick(start_typing(qtbot, panel.table, "<b>Novak"), Qt.Key.Key_Return)
    rest(qtbot, workspace)
    assert texts(panel.table, 0) == ["p1", "<b>Novak", "p3"]
    assert "&lt;b&gt;" in panel.table.model().index(1, 0).data(Qt.ItemDataRole.ToolTipRole)
    command(workspace, "Number the Participants")
    assert field(three, "participant") == ["P01", "P02", "P03"]


def test_a_file_that_goes_missing_or_changes_is_told_of_when_opened(
    qtbot, workspace, panel, three, tmp_path
):
    rest(qtbot, workspace)
    (tmp_path / "data" / "p2.csv").unlink()
    write_recording(tmp_path / "data" / "p3.csv", seed=9)
    for row, told in ((1, "Not found: “p2.csv”"), (2, "Changed on disk since last read: “p3.csv”")):
        click_cell(qtbot, panel.table, row)
        rest(qtbot, workspace)
        assert told in workspace.banner.text
    assert texts(panel.table, 2) == ["new", "missing", "new"]
