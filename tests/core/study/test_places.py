import sys
import unicodedata

import pytest

from cdvec.model.marks import Mark
from cdvec.study.model import Source, Study
from cdvec.study.places import found_path, missing_files, moves_like, relocated, stored_path
from cdvec.study.sources import recordings_among
from tests.core.study.cohort.builders import person

not_on_windows = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX paths or links")


def made(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(b"data")
    return path


@pytest.mark.parametrize("relative", ["a.edf", "data/a.edf", "../elsewhere/a.edf"])
def test_paths_are_stored_relative_with_forward_slashes(tmp_path, relative):
    study = tmp_path / "project" / "study.cdvec"
    recording = made((study.parent / relative).resolve())
    assert stored_path(study, recording) == relative
    assert found_path(study, relative) == recording


@pytest.mark.parametrize(
    "stored",
    [
        "Data\\Café.EDF",
        "data/café.edf",
        unicodedata.normalize("NFD", "Data/Café.EDF"),
        pytest.param("D:\\Lab\\Project\\Data\\Café.EDF", marks=not_on_windows),
        pytest.param("d:/lab/data/café.edf", marks=not_on_windows),
    ],
)
def test_a_path_written_on_another_system_is_found(tmp_path, stored):
    recording = made(tmp_path / "Data" / "Café.EDF")
    assert found_path(tmp_path / "study.cdvec", stored).samefile(recording)


@not_on_windows
def test_a_missing_path_on_a_windows_drive_survives_a_save_here(tmp_path):
    study = tmp_path / "study.cdvec"
    path = found_path(study, "D:\\Lab\\a.edf")
    assert (path.name, stored_path(study, path)) == ("a.edf", "D:/Lab/a.edf")


@pytest.mark.skipif(sys.platform != "linux", reason="needs names that differ in case alone")
def test_letter_case_is_not_guessed_between_two_files(tmp_path):
    made(tmp_path / "ab.edf")
    made(tmp_path / "AB.edf")
    assert not found_path(tmp_path / "study.cdvec", "Ab.edf").exists()


@not_on_windows
def test_links_do_not_bend_relative_paths(tmp_path):
    recording = made(tmp_path / "disk" / "data" / "a.edf")
    project = tmp_path / "disk" / "project"
    project.mkdir()
    (project / "linked").symlink_to(recording.parent)
    (shortcut := tmp_path / "shortcut").symlink_to(project)
    assert stored_path(shortcut / "s.cdvec", shortcut / "linked" / "a.edf") == "linked/a.edf"
    assert stored_path(shortcut / "s.cdvec", recording) == "../data/a.edf"
    assert found_path(shortcut / "s.cdvec", "../data/a.edf") == recording


def test_locating_one_file_finds_those_that_moved_with_it_and_keeps_the_marks(tmp_path):
    old, new = tmp_path / "old", tmp_path / "new"
    entries = (
        person("a", old / "patients", marks=(Mark(1, 2),)),
        person("b", old / "patients"),
        person("c", old / "controls"),
        person("lost", old / "patients"),
    )
    moved = [made(new / name) for name in ("patients/A1.edf", "patients/b.edf", "controls/c.edf")]
    study = Study(entries)
    study = relocated(study, moves_like(study, entries[0].sources[0].path, moved[0]))
    assert [entry.sources for entry in study.entries[:3]] == [
        (Source(path, checksum),) for path, checksum in zip(moved, "abc", strict=True)
    ]
    assert study.entries[0].marks == entries[0].marks
    assert missing_files(study.entries[3]) == [old / "patients" / "lost.edf"]


def test_folders_and_files_are_listed_once_each(tmp_path):
    files = [made(tmp_path / name) for name in ("a/p2.edf", "a/p10.edf", "b/deeper/p1.edf")]
    made(tmp_path / "a" / "backup" / "p2.edf")
    made(tmp_path / ".hidden" / "p3.edf")
    assert recordings_among([tmp_path, files[0], tmp_path / "a"]) == files


def test_a_header_and_its_data_file_are_one_recording(tmp_path):
    header, data = tmp_path / "r.hea", made(tmp_path / "r.dat")
    header.write_text("r 1 250 2\nr.dat 16 200 16 0 0 0 0 ECG\n", encoding="ascii")
    assert recordings_among([data, header]) == [header]
    assert recordings_among([data]) == [data]
