from datetime import datetime

import numpy as np
import pytest
import pyxdf
from numpy.testing import assert_array_equal

from cdvec.io.formats import raw, read_file
from cdvec.model.errors import CdvecError
from cdvec.model.recording import Annotation
from tests.core.io.formats.binary_files import saved, wave, xdf_bytes, xdf_stream

ECG, BELT, TIME = wave(2000).reshape(-1, 2), wave(200, seed=1), 500 + np.arange(1000) / 100


def heart(stamps=TIME, **options):
    return xdf_stream(1, "Amp", "ExG", 100, stamps, ECG, labels=["I", "II"], **options)


def opened(folder, *streams):
    return read_file(saved(folder, "a.xdf", xdf_bytes(*streams)))


@pytest.mark.parametrize("stamp_every", [1, 30])
def test_streams_from_several_devices_share_one_clock(tmp_path, monkeypatch, stamp_every):
    monkeypatch.setattr(raw, "CHUNK_BYTES", 1000)
    belt = xdf_stream(2, "Strap", "Respiration", 25, 2 + np.arange(200) / 25, BELT, offset=500)
    markers = xdf_stream(3, "Task", "Markers", 0, [503.5], ["Tilt"])
    recording = opened(tmp_path, heart(stamp_every=stamp_every), belt, markers)
    assert [(c.name, c.unit, c.rate_hz, c.role) for c in recording.channels] == [
        ("I", "mV", 100, None),
        ("II", "mV", 100, None),
        ("Strap", "", 25, "breathing"),
    ]
    streams, _header = pyxdf.load_xdf(tmp_path / "a.xdf")
    assert_array_equal(recording.channels[1].samples, streams[0]["time_series"][:, 1])
    assert_array_equal(recording.channels[2].samples, BELT)
    assert recording.channels[2].start_s == pytest.approx(2, abs=1e-4)
    assert recording.annotations == (Annotation(pytest.approx(3.5), 0, "Tilt"),)
    assert (recording.start_time, recording.warnings) == (datetime(2024, 5, 14, 10, 41, 7), ())


def test_a_dropout_among_jittered_stamps_becomes_missing_samples(tmp_path):
    jitter = np.random.default_rng(0).uniform(0, 0.004, 1000)
    (channel, _other) = opened(tmp_path, heart(TIME + jitter + 0.3 * (TIME >= 504))).channels
    assert channel.rate_hz == pytest.approx(100, rel=1e-3)
    assert channel.missing_spans.ravel() == pytest.approx([4, 4.3], abs=0.011)


def test_a_rate_that_differs_from_the_stated_one_or_wanders_is_reported(tmp_path):
    recording = opened(tmp_path, heart(TIME * 1.25))
    assert recording.channels[0].rate_hz == 80
    assert "states 100 Hz" in recording.warnings[0]
    assert "stray" in opened(tmp_path, heart(TIME + 0.3 * np.sin(TIME))).warnings[0]


def test_streams_without_a_waveform_do_not_stop_the_others(tmp_path):
    beats = xdf_stream(2, "RR", "Heart", 0, 500 + np.arange(9) ** 1.1, wave(9))
    codes = xdf_stream(3, "Trigger", "Markers", 0, [501.0], np.array([7]))
    recording = opened(tmp_path, beats, codes, heart())
    assert len(recording.channels) == 2
    assert [note.text for note in recording.annotations] == ["Trigger 7"]
    assert "“RR” was left out" in recording.warnings[0]
    with pytest.raises(CdvecError, match="no stream of regular samples"):
        opened(tmp_path, beats, codes)


def test_labels_that_two_streams_share_get_the_streams_name(tmp_path):
    other = xdf_stream(2, "Patch", "ECG", 100, TIME, ECG[:, 0], labels=["II"])
    assert [c.name for c in opened(tmp_path, heart(), other).channels] == [
        "I",
        "Amp II",
        "Patch II",
    ]


def test_reading_resumes_after_a_damaged_chunk(tmp_path):
    content = bytearray(heart())
    content[len(content) // 2 : len(content) // 2 + 400] = b"\xff" * 400
    recording = opened(tmp_path, bytes(content))
    samples = recording.channels[0].samples
    assert 0 < np.isnan(samples).sum() <= 200
    assert_array_equal(samples[~np.isnan(samples)], ECG[~np.isnan(samples), 0])
    assert "damaged" in recording.warnings[0]


def test_streams_on_unrelated_clocks_are_refused(tmp_path):
    with pytest.raises(CdvecError, match="do not share a clock"):
        opened(tmp_path, heart(), xdf_stream(2, "Strap", "", 100, 1.7e9 + TIME[:200], BELT))


@pytest.mark.parametrize("place", [0, 400, 999])
@pytest.mark.parametrize("stamp", [0, 1e12, -np.inf, 480])
def test_one_bad_time_stamp_costs_nothing(tmp_path, place, stamp):
    stamps = np.where(np.arange(1000) == place, stamp, TIME)
    recording = opened(tmp_path, heart(stamps))
    assert recording.channels[0].rate_hz == pytest.approx(100)
    assert_array_equal(recording.channels[0].samples, ECG[:, 0])
    assert "1 time stamp was out of line" in recording.warnings[0]
