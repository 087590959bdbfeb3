import os
import subprocess
import sys
import warnings

import pytest

from cdvec.io.formats import limits, read_file, recordings_in, registry
from cdvec.io.formats.base import Format
from cdvec.io.formats.choices import ImportChoices
from cdvec.io.formats.guard import unique_names
from cdvec.model.errors import CancelledError, CdvecError
from cdvec.model.progress import Progress
from cdvec.model.recording import Channel, Recording
from tests.core.io.formats.binary_files import edf_bytes, saved, wave, write_wfdb

EDF = edf_bytes({"ECG": wave(400)}, 4)


def read_with(monkeypatch, folder, reader):
    only = Format("Trial", (".trial",), lambda _path, _head: True, lambda *_: reader())
    monkeypatch.setattr(registry, "formats", lambda: (only,))
    return read_file(saved(folder, "a.trial", b"content"))


def test_listing_the_formats_imports_no_heavy_library():
    code = "import sys, cdvec.io.formats as f; f.formats(); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    heavy = {"scipy", "pandas", "wfdb", "h5py", "edfio", "bioread", "pyxdf", "openpyxl"}
    assert "cdvec.io.formats.edf" in loaded.stdout
    assert not heavy & set(loaded.stdout.split())


@pytest.mark.parametrize("name", ["a.csv", "a.mat", "a.dat", "a.hea", "a"])
def test_content_outweighs_the_extension(tmp_path, name):
    assert read_file(str(saved(tmp_path, name, EDF))).format == "EDF"


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.edf", b"", "is empty"),
        ("a.csv", b"\n<!DOCTYPE HTML><p>1,2", "web page"),
        ("a.edf", b"%PDF-1.7", "PDF"),
        ("a.edf", b"version https://git-lfs.github.com/spec/v1", "git lfs pull"),
        ("a.adicht", bytes(range(256)), "In LabChart"),
        ("a.xls", b"\xd0\xcf\x11\xe0" + bytes(range(256)), r"\.xlsx"),
        ("a.zip", b"PK\x03\x04" + bytes(range(256)), "Unpack"),
        ("a.dat", bytes(range(256)), r"\.hea"),
        ("a.edf", bytes(range(256)), "not EDF or BDF"),
        ("a.bin", bytes(range(256)), "one of: .*MATLAB"),
    ],
)
def test_files_that_are_no_recording_are_named(tmp_path, name, content, cause):
    with pytest.raises(CdvecError, match=cause):
        read_file(saved(tmp_path, name, content))


def test_missing_files_folders_and_oversized_files(tmp_path, monkeypatch):
    with pytest.raises(CdvecError, match="not found"):
        read_file(tmp_path / "absent.edf")
    with pytest.raises(CdvecError, match="is a folder"):
        read_file(tmp_path)
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 1024)
    with pytest.raises(CdvecError, match="limit is 1 kB"):
        read_file(saved(tmp_path, "a.edf", EDF))


def test_the_limits_lie_above_a_week_long_holter_and_a_large_sleep_study():
    limits.check_samples(7 * 86400 * 1000)
    limits.check_channels(256)
    limits.check_file_size(256 * 12 * 3600 * 2048 * 3)
    with pytest.raises(CdvecError, match="limit"):
        limits.check_samples(10**10)


def test_names_become_unique_and_keep_those_that_were():
    names = ["II", "II", " ", "II (2)", "a\nb"]
    assert unique_names(names) == ["II", "II (3)", "Channel 3", "II (2)", "a b"]


def test_library_errors_and_noise_never_reach_the_user(tmp_path, monkeypatch, capsys):
    def noisy(*_):
        print("library chatter")
        warnings.warn("library warning", stacklevel=1)
        raise KeyError("inner detail")

    with pytest.raises(CdvecError, match="could not be read as Trial") as opening:
        read_with(monkeypatch, tmp_path, noisy)
    lazy = read_with(monkeypatch, tmp_path, lambda: Recording((Channel("x", "", 1, 5, noisy),)))
    with pytest.raises(CdvecError, match="could not be read as Trial") as loading:
        lazy.channels[0].load()
    assert type(opening.value.__cause__) is type(loading.value.__cause__) is KeyError
    print("ours")
    assert capsys.readouterr() == ("ours\n", "")


def test_a_given_rate_that_the_file_overrules_is_reported(tmp_path):
    path = saved(tmp_path, "a.edf", EDF)
    assert read_file(path, ImportChoices(rate_hz=100)).warnings == ()
    recording = read_file(path, ImportChoices(rate_hz=250))
    assert recording.channels[0].rate_hz == 100
    assert "250 Hz, was not used" in recording.warnings[0]
    mixed = saved(tmp_path, "b.edf", edf_bytes({"ECG": wave(400), "Belt": wave(40)}, 4))
    assert "for every channel" in read_file(mixed, ImportChoices(rate_hz=100)).warnings[0]
    with pytest.raises(CdvecError, match="not possible"):
        read_file(path, ImportChoices(rate_hz=float("nan")))


def test_a_file_that_changes_or_vanishes_before_loading_is_noticed(tmp_path):
    channel = read_file(write_wfdb(tmp_path, "a", {"ECG": wave(400)})).channels[0]
    os.utime(tmp_path / "a.dat", (0, 0))
    with pytest.raises(CdvecError, match=r"a\.dat” changed"):
        channel.load()
    (tmp_path / "a.hea").unlink()
    with pytest.raises(CdvecError, match="moved or deleted"):
        channel.load()


def test_opening_can_be_cancelled(tmp_path):
    with pytest.raises(CancelledError):
        read_file(saved(tmp_path, "a.edf", EDF), progress=Progress(is_cancelled=lambda: True))


def test_a_folder_lists_each_recording_once(tmp_path):
    for name in ("p2", "part1", "part2"):
        write_wfdb(tmp_path, name, {"ECG": wave(10)})
    saved(tmp_path, "whole.hea", b"whole/2 1 250\npart1 10\npart2 10\n")
    others = ["README.txt", "LICENSE.txt", "._p1.edf", "p2.atr", "notes.json", "broken.dat"]
    for name in ("p10.EDF", "p1.edf", "broken.hea", *others):
        saved(tmp_path, name, b"?")
    (tmp_path / "folder.edf").mkdir()
    names = [path.name for path in recordings_in(tmp_path)]
    assert names == ["broken.hea", "p1.edf", "p2.hea", "p10.EDF", "whole.hea"]
