from datetime import datetime
from pathlib import Path

import numpy as np
import pyedflib
import pytest
from numpy.testing import assert_allclose

from cdvec.io.formats import raw, read_file
from cdvec.model.errors import CdvecError
from cdvec.model.recording import Annotation
from tests.core.io.formats.binary_files import edf_bytes, saved, wave

ECG, BELT = wave(400), wave(40, seed=1)
SIGNALS = {"ECG": ECG, "Belt": BELT}


def opened(folder, signals=SIGNALS, **changes):
    return read_file(saved(folder, "a.edf", edf_bytes(signals, 4, **changes)))


def stamps(*onsets):
    return [f"+{onset}\x14\x14".encode() for onset in onsets]


@pytest.mark.parametrize("bdf", [False, True])
def test_each_signal_keeps_its_rate_and_physical_values(tmp_path, monkeypatch, bdf):
    monkeypatch.setattr(raw, "CHUNK_BYTES", 700)
    recording = opened(tmp_path, bdf=bdf, duration=2)
    assert [(c.name, c.unit, c.rate_hz) for c in recording.channels] == [
        ("ECG", "mV", 50),
        ("Belt", "mV", 5),
    ]
    assert_allclose(recording.channels[0].samples, ECG / 100, atol=1e-12)
    assert_allclose(recording.channels[1].samples, BELT / 100, atol=1e-12)
    assert (recording.format, recording.warnings) == ("BDF" if bdf else "EDF", ())


def test_a_slow_signal_among_wide_records_is_read_by_skipping(tmp_path):
    recording = opened(tmp_path, {"EEG": wave(80_000), "Belt": BELT})
    assert_allclose(recording.channels[1].samples, BELT / 100, atol=1e-12)


@pytest.mark.parametrize("suffix", [".edf", ".bdf"])
def test_a_file_from_another_library_reads_as_it_does_there(tmp_path, suffix):
    path = str(tmp_path / f"a{suffix}")
    headers = pyedflib.highlevel.make_signal_headers(["ECG", "Resp"], sample_frequency=100)
    about = {"annotations": [[1.5, 2, "Rückenlage"]], "startdate": datetime(2024, 5, 14, 9, 0, 1)}
    pyedflib.highlevel.write_edf(path, np.array([ECG, -ECG]) / 10, headers, about)
    recording = read_file(Path(path))
    expected = pyedflib.highlevel.read_edf(path)[0]
    assert_allclose([channel.samples for channel in recording.channels], expected, atol=1e-9)
    assert recording.annotations == (Annotation(1.5, 2, "Rückenlage"),)
    assert recording.start_time == about["startdate"]


def test_a_wide_table_that_starts_like_a_header_is_not_edf(tmp_path):
    rows = "".join(f"{row / 100:<8g}" + "1.5     " * 40 + "\n" for row in range(50))
    assert read_file(saved(tmp_path, "a.txt", rows.encode())).format == "Delimited text"


def test_decimal_commas_and_negative_gain(tmp_path):
    recording = opened(
        tmp_path, low=["-0,5", 100], high=["0,5", -100], digital_low=["-10000.0"] * 2
    )
    assert_allclose(recording.channels[0].samples, ECG / 20000, atol=1e-12)
    assert_allclose(recording.channels[1].samples, -BELT / 100, atol=1e-12)


@pytest.mark.parametrize("change", [{"low": [-100, "?"]}, {"digital_low": [-10000, 10000]}])
def test_a_signal_without_a_scale_is_in_counts_and_says_so(tmp_path, change):
    recording = opened(tmp_path, **change)
    assert_allclose(recording.channels[1].samples, BELT)
    assert recording.channels[1].unit == ""
    assert "“Belt”" in recording.warnings[0]


@pytest.mark.parametrize("variant", ["EDF+D", "EDF+C"])
def test_gaps_between_records_become_missing_samples(tmp_path, variant):
    recording = opened(tmp_path, lists=stamps(0, 1, 4.5, 5.5), variant=variant)
    for channel, counts in zip(recording.channels, (ECG, BELT), strict=True):
        assert channel.missing_spans.tolist() == [[2, 4.5]]
        assert_allclose(channel.samples[~np.isnan(channel.samples)], counts / 100, atol=1e-12)
    assert len(recording.warnings) == 1
    assert "1 gap, with 2.5 s" in recording.warnings[0]


def test_a_continuous_file_with_senseless_onsets_stays_continuous(tmp_path):
    recording = opened(tmp_path, lists=stamps(0, 0, 0, 0))
    assert recording.end_s == 4
    assert "ignored" in recording.warnings[0]


def test_the_first_onset_shifts_the_start_time_and_the_annotations(tmp_path):
    lists = stamps(0.25, 1.25, 2.25, 3.25)
    lists[1] += b"\0+1.75\x150.5\x14Cough\x14Move\x14\0"
    lists[3] += b"Lights \xfcber\x14"
    recording = opened(tmp_path, lists=lists)
    assert recording.start_time == datetime(2024, 5, 14, 10, 41, 7, 250000)
    assert recording.annotations == (
        Annotation(1.5, 0.5, "Cough"),
        Annotation(1.5, 0.5, "Move"),
        Annotation(3, 0, "Lights über"),
    )


@pytest.mark.parametrize(
    ("changes", "year"),
    [
        ({"date": "14.05.85"}, 1985),
        ({"date": "14.05.84"}, 2084),
        ({"date": "14.05.20", "recording": "Startdate 14-MAY-2120 X"}, 2120),
        ({"date": "01.01.85"}, None),
        ({"recording": "Startdate X X"}, None),
        ({"time": "10.41.75"}, None),
    ],
)
def test_start_dates(tmp_path, changes, year):
    start = opened(tmp_path, **changes).start_time
    assert (start and start.year) == year


@pytest.mark.parametrize(
    ("claimed", "seconds", "warns"), [(-1, 4, False), (99999999, 4, True), (3, 3, True)]
)
def test_the_record_count_is_checked_against_the_file(tmp_path, claimed, seconds, warns):
    recording = opened(tmp_path, claimed=claimed)
    assert (recording.end_s, bool(recording.warnings)) == (seconds, warns)


def test_the_transducer_tells_the_kind_unless_the_label_does(tmp_path):
    signals = {"A": ECG, "B": BELT, "EMG chin": ECG}
    recording = opened(tmp_path, signals, transducer=["ECG", "Inductance belt", "ECG electrode"])
    assert [channel.role for channel in recording.channels] == ["ecg", "breathing", None]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"per_record": [99999999] * 2}, "far more data"),
        ({"count": 9999}, "9999 channels"),
        ({"duration": 0}, "record duration"),
        ({"variant": "EDF+D"}, "gaps cannot be placed"),
        ({"variant": "EDF+D", "lists": stamps(0, 1, 2, 99999999)}, "too much to fill"),
        ({"variant": "EDF+D", "lists": stamps(0, 5, 2, 3)}, "backwards"),
        ({"signals": {}, "lists": stamps(0, 1, 2, 3)}, "no signals"),
    ],
)
def test_refusals_name_the_cause(tmp_path, changes, cause):
    with pytest.raises(CdvecError, match=cause):
        opened(tmp_path, **changes)
