from datetime import datetime

import numpy as np
import pytest
import scipy.io
import wfdb
from numpy.testing import assert_allclose

from cdvec.io.formats import read_file
from cdvec.io.formats.choices import ImportChoices
from cdvec.model.errors import CdvecError, RateNeededError
from cdvec.model.recording import Annotation
from tests.core.io.formats.binary_files import saved, wave, write_wfdb

ECG, BELT = wave(500), wave(500, seed=1)
SIGNALS = {"ECG": ECG, "Belt": BELT}


def header(folder, name, *lines):
    return saved(folder, f"{name}.hea", "\n".join(lines).encode())


def assert_agrees_with_wfdb(path):
    expected = wfdb.rdrecord(path.with_suffix(""), smooth_frames=False)
    for channel, samples in zip(read_file(path).channels, expected.e_p_signal, strict=True):
        assert_allclose(channel.samples, samples)


@pytest.mark.parametrize("storage", [8, 16, 24, 32, 61, 80, 160, 212, 310, 311])
def test_every_storage_format_agrees_with_the_wfdb_package(tmp_path, monkeypatch, storage):
    monkeypatch.setattr("cdvec.io.formats.wfdb.datafile._CHUNK_BYTES", 100)
    content = np.random.default_rng(storage).bytes(7 + 4 * 3 * 301)
    saved(tmp_path, "a.dat", content if storage != 311 else bytes(b & 0x3F for b in content))
    lines = [f"a.dat {storage}{more}+7 20(3)/mV 12 0 5 0 0 x" for more in ("x2", "")]
    assert_agrees_with_wfdb(header(tmp_path, "a", "a 2 100 301", *lines))


@pytest.mark.parametrize("storage", ["508", "516", "524"])
def test_flac(tmp_path, storage):
    counts = np.column_stack([wave(500, size=100), wave(500, seed=1, size=100)])
    counts[7, 0] = -(2 ** (int(storage) - 501))
    scales = {"adc_gain": [20, 30], "baseline": [1, 2], "write_dir": str(tmp_path)}
    wfdb.wrsamp("a", 100, ["mV"] * 2, ["x", "y"], d_signal=counts, fmt=[storage] * 2, **scales)
    assert_agrees_with_wfdb(tmp_path / "a.hea")
    assert np.isnan(read_file(tmp_path / "a.hea").channels[0].samples[7])


@pytest.mark.parametrize("skew", [3, 10**12])
def test_a_skewed_signal_is_moved_earlier(tmp_path, skew):
    write_wfdb(tmp_path, "a", SIGNALS)
    path = header(tmp_path, "a", "a 2 250 500", "a.dat 16 200", f"a.dat 16:{skew} 200")
    expected = np.r_[BELT[skew:] / 200, np.full(min(skew, 500), np.nan)]
    assert_allclose(read_file(path).channels[1].samples, expected)


def test_a_header_keeps_its_units_and_date_and_drops_its_comments(tmp_path):
    write_wfdb(tmp_path, "a", SIGNALS)
    lines = ["# Age: 77", "a 2 250/1000(5) 0 8:26:04.5 26/10/1994", "A.DAT 16 2/µV 12 10"]
    recording = read_file(header(tmp_path, "a", *lines, "A.DAT 16 2 12 0 0 0 0 Atemgürtel 2"))
    assert [(c.name, c.unit) for c in recording.channels] == [
        ("Channel 1", "µV"),
        ("Atemgürtel 2", "mV"),
    ]
    assert_allclose(recording.channels[0].samples, (ECG - 10) / 2)
    assert recording.start_time == datetime(1994, 10, 26, 8, 26, 4, 500000)
    assert "Age" not in repr(recording)


def test_signals_of_one_file_need_not_be_listed_together(tmp_path):
    write_wfdb(tmp_path, "a", SIGNALS)
    write_wfdb(tmp_path, "b", {"Pulse": -ECG})
    lines = [f"{file}.dat 16 200 16 0 0 0 0 {name}" for file, name in ("ax", "by", "az")]
    channels = read_file(header(tmp_path, "a", "a 3 250 500", *lines)).channels
    assert_allclose({c.name: c for c in channels}["z"].samples, BELT / 200)


def test_a_header_without_a_rate_asks_for_one(tmp_path):
    write_wfdb(tmp_path, "a", {"ECG": ECG})
    path = header(tmp_path, "a", "a 1", "a.dat 16")
    with pytest.raises(RateNeededError):
        read_file(path)
    recording = read_file(path, ImportChoices(rate_hz=125))
    assert recording.end_s == 4
    assert "no gain" in recording.warnings[0]


def test_a_renamed_record_opens_by_either_file_in_any_folder(tmp_path):
    folder = tmp_path / "Übung [1] 記録"
    folder.mkdir()
    write_wfdb(folder, "a", SIGNALS).rename(folder / "é 1.hea")
    assert_allclose(read_file(folder / "a.dat").channels[1].samples, BELT / 200)
    (folder / "a.dat").rename(folder / "é 1.dat")
    for name in ("é 1.hea", "é 1.dat"):
        assert {file.name for file in read_file(folder / name).files} == {"é 1.hea", "é 1.dat"}


def test_a_variable_layout_matches_signals_by_name_and_converts_units(tmp_path):
    write_wfdb(tmp_path, "one", SIGNALS)
    write_wfdb(tmp_path, "two", {"Belt": ECG}, gain="0.4/uV")
    layout = [f"~ 0 200/mV 16 0 0 0 0 {name}" for name in ("Belt", "Unused", "ECG")]
    header(tmp_path, "layout", "layout 3 250 0", *layout)
    path = header(tmp_path, "a", "a/4 3 250 1250", "layout 0", "one 500", "~ 250", "two 500")
    recording = read_file(path)
    belt, ecg = recording.channels
    assert_allclose(belt.samples, np.r_[BELT / 200, np.full(250, np.nan), ECG / 400])
    assert ecg.missing_spans.tolist() == [[2, 5]]
    assert len(recording.files) == 6
    assert len(recording.warnings) == 1


def test_a_sensor_that_was_on_briefly_in_a_long_record_is_no_huge_gap(tmp_path, monkeypatch):
    monkeypatch.setattr("cdvec.io.formats.limits.FREE_GAP_SAMPLES", 10)
    write_wfdb(tmp_path, "one", {"ECG": wave(5000)})
    write_wfdb(tmp_path, "two", SIGNALS)
    header(tmp_path, "layout", "layout 1 250 0", "~ 0 200/mV 16 0 0 0 0 ECG")
    path = header(tmp_path, "a", "a/3 2 250", "layout 0", "one 5000", "two 500")
    assert read_file(path).channels[1].missing_spans.tolist() == [[0, 20]]


def test_wfdb2mat_files_are_scaled_by_their_header_unless_saved_again(tmp_path):
    val = {"val": np.array([ECG, BELT], "i2")}
    scipy.io.savemat(tmp_path / "a.mat", val, format="4")
    header(tmp_path, "a", "a 2 250 500", *["a.mat 16+24 200/mV"] * 2)
    assert_allclose(read_file(tmp_path / "a.mat").channels[1].samples, BELT / 200)
    scipy.io.savemat(tmp_path / "a.mat", val, do_compression=True)
    with pytest.raises(CdvecError, match="saved again"):
        read_file(tmp_path / "a.mat")


def test_annotation_files_give_notes_and_not_beats(tmp_path):
    path = write_wfdb(tmp_path, "a", {"ECG": wave(5000)})
    entries = [(10, "+", "(N"), (300, "N", "0.98"), (2500, "+", "(AFIB"), (3000, '"', "Sits up")]
    ticks, symbols, texts = map(list, zip(*entries, strict=True))
    wfdb.wrann("a", "atr", np.array(ticks), symbols, aux_note=texts, fs=500, write_dir=tmp_path)
    saved(tmp_path, "a.jpg", b"\xff\xd8\xff\xe0 not annotations")
    assert read_file(path).annotations == (
        Annotation(0.02, 4.98, "Rhythm N"),
        Annotation(5, 15, "Rhythm AFIB"),
        Annotation(6, 0, "Sits up"),
    )


def test_a_length_beyond_the_file_is_trimmed(tmp_path):
    write_wfdb(tmp_path, "a", {"ECG": ECG})
    recording = read_file(header(tmp_path, "a", f"a 1 250 {10**15}", "a.dat 16 200"))
    assert recording.end_s == 2
    assert "shorter" in recording.warnings[0]


@pytest.mark.parametrize("name", ["s3://bucket.invalid/b.sig", "../b.sig", r"\\host.invalid\b.sig"])
def test_a_header_cannot_point_outside_its_folder(tmp_path, name):
    saved(tmp_path, "b.sig", bytes(1000))
    (tmp_path / "inner").mkdir()
    with pytest.raises(CdvecError, match="was not found"):
        read_file(header(tmp_path / "inner", "a", "a 1 250 500", f"{name} 16"))


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (["b 2 250", "a.dat 16"], "announces 2 signals"),
        (["b 99999 250"], "99999 channels"),
        (["b 1 fast", "a.dat 16"], "where a number belongs"),
        (["b 1 250", "a.dat 17"], "storage format 17"),
        (["b/1 2 250", "b 500"], "segments of its own"),
        (["b/1 2 250", "c 500"], "c.hea"),
        (["b/2 2 250", "a 500", f"~ {10**8}"], "too much to fill"),
        (["b/2 2 250", "a 500", f"a {10**12}"], "the limit is"),
    ],
)
def test_refusals_name_the_cause(tmp_path, lines, cause):
    write_wfdb(tmp_path, "a", SIGNALS)
    with pytest.raises(CdvecError, match=cause):
        read_file(header(tmp_path, "b", *lines))
