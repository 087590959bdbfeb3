"""Lists of intervals and beat times, tables with one row a beat, and WFDB beat annotations."""

from datetime import datetime, timedelta

import numpy as np
import pytest
import scipy.io
import wfdb
from numpy.testing import assert_allclose

import cdvec
from cdvec.io.formats import recordings_in
from cdvec.model.errors import CdvecError, RateNeededError, UnclearTableError
from cdvec.model.roles import role_of
from tests.core.io.formats.binary_files import wave, write_wfdb

NOISE = np.random.default_rng(0).normal(size=(3, 300))
BREATH = np.sin(1.4 * np.arange(300)) + 0.1 * NOISE[0]
RR = np.round(850 + 40 * BREATH + 15 * NOISE[1])
SAP = np.round(120 + 4 * NOISE[2], 1)
BEATS = np.r_[0, np.cumsum(RR)] / 1000
ENDS = 5 + BEATS[1:]


def table(folder, heading, *columns, name="beats.csv"):
    rows = (",".join(map(str, row)) for row in zip(*columns, strict=True))
    (folder / name).write_text("\n".join(filter(None, [heading, *rows])) + "\n")
    return folder / name


def belt(folder, start_s=0):
    times = start_s + np.arange(2600) / 10
    return table(folder, "Time (s),Resp", times.round(1), np.sin(times).round(3), name="belt.csv")


def beat_times(channel):
    return channel.start_s + channel.per_beat.times_s


def assert_beats(recording, first_s=0.0, tolerance_s=1e-6):
    channel = recording.channels[0]
    assert (channel.role, channel.unit) == ("intervals", "ms")
    assert_allclose(channel.per_beat.values, np.r_[np.nan, RR], atol=1e-6)
    assert_allclose(beat_times(channel), first_s + BEATS, atol=tolerance_s)


@pytest.mark.parametrize("scale", [1, 1000])
@pytest.mark.parametrize(
    "heading", ["", "RR", "IBI", "RR-interval", "R-R Intervals", "HP", "Polar RRI"]
)
def test_a_list_of_intervals_needs_no_rate(tmp_path, heading, scale):
    recording = cdvec.read(table(tmp_path, heading, RR / scale))
    assert_beats(recording)
    assert bool(recording.warnings) == (heading == "")


@pytest.mark.parametrize(
    "heading", ["Time (s),RR (ms)", "time,rr_ms", "t,IBI", "Beat,RR", "Time,Cycle (ms)", ""]
)
@pytest.mark.parametrize("times", [ENDS, ENDS - RR / 1000], ids=["ends", "starts"])
def test_a_time_column_places_the_first_beat(tmp_path, heading, times):
    assert_beats(cdvec.read(table(tmp_path, heading, times.round(3), RR)), first_s=5)


def test_a_title_does_not_hide_a_list_of_intervals(tmp_path):
    assert_beats(cdvec.read(table(tmp_path, "Subject A supine", RR)))
    with pytest.raises(RateNeededError):
        cdvec.read(table(tmp_path, "Resp", RR))


def test_rounded_times_do_not_spoil_the_intervals(tmp_path):
    recording = cdvec.read(table(tmp_path, "Time (s),RR (ms)", ENDS.round(), RR))
    assert_beats(recording, first_s=5, tolerance_s=0.1)
    assert_allclose(np.diff(beat_times(recording.channels[0])), RR / 1000)


def test_arrival_times_give_the_date_and_no_gaps(tmp_path):
    start = datetime(2024, 5, 14, 10)
    stamps = [(start + timedelta(seconds=s)).isoformat() for s in np.ceil(BEATS[1:]) + 0.013]
    recording = cdvec.read(table(tmp_path, "Phone timestamp,RR-interval [ms]", stamps, RR))
    assert_beats(recording)
    assert abs(recording.start_time - start) < timedelta(seconds=1)


def test_rows_that_are_absent_become_a_gap(tmp_path):
    kept = np.r_[:100, 103:300]
    recording = cdvec.read(table(tmp_path, "Time (s),RR (ms)", ENDS[kept].round(3), RR[kept]))
    (channel,) = recording.channels
    assert_allclose(beat_times(channel), 5 + np.delete(BEATS, [101, 102]))
    assert np.flatnonzero(np.isnan(channel.per_beat.values)).tolist() == [0, 101]
    assert_allclose(channel.missing_spans, 5 + BEATS[None, [100, 103]], atol=0.06)
    assert "1 gap" in recording.warnings[0]


def test_a_row_without_a_time_becomes_a_gap(tmp_path):
    times = np.where(np.arange(300) == 50, np.nan, ENDS.round(3))
    (channel,) = cdvec.read(table(tmp_path, "Time (s),RR (ms)", times, RR)).channels
    assert_allclose(beat_times(channel), 5 + BEATS)
    assert np.flatnonzero(np.isnan(channel.per_beat.values)).tolist() == [0, 51]


def test_intervals_marked_as_not_kept_are_unknown(tmp_path):
    kept = (np.arange(300) != 7).astype(int)
    (channel,) = cdvec.read(table(tmp_path, "time_s,rr_ms,kept", ENDS.round(3), RR, kept)).channels
    assert np.flatnonzero(np.isnan(channel.per_beat.values)).tolist() == [0, 8]


def test_a_missing_interval_in_a_bare_list_is_reported(tmp_path):
    recording = cdvec.read(table(tmp_path, "RR", np.where(np.arange(300) == 9, 0, RR)))
    assert np.isnan(recording.channels[0].per_beat.values[10])
    assert "lacks 1 interval" in recording.warnings[0]


def test_intervals_that_contradict_their_times_are_refused(tmp_path):
    with pytest.raises(UnclearTableError, match="do not add up"):
        cdvec.read(table(tmp_path, "Time (s),RR (ms)", (0.8 * ENDS).round(3), RR))


@pytest.mark.parametrize("scale", [1, 1000])
@pytest.mark.parametrize("heading", ["", "Time", "R peaks", "beat_times"])
def test_a_list_of_beat_times(tmp_path, heading, scale):
    assert_beats(cdvec.read(table(tmp_path, heading, ((5 + BEATS) * scale).round(3))), first_s=5)


def test_beats_as_sample_numbers_need_their_rate(tmp_path):
    path = table(tmp_path, "", np.round(BEATS * 500).astype(int))
    with pytest.raises(RateNeededError, match="sample numbers"):
        cdvec.read(path)
    assert_allclose(beat_times(cdvec.read(path, rate_hz=500).channels[0]), BEATS, atol=0.0011)


@pytest.mark.parametrize("heading", ["RR (ms),SAP (mmHg),Resp", "", "matrix", "vectors"])
def test_a_table_with_one_row_a_beat(tmp_path, heading):
    path = tmp_path / "beats.mat"
    if heading == "matrix":
        scipy.io.savemat(path, {"data": np.array([RR, SAP, BREATH])})
    elif heading == "vectors":
        scipy.io.savemat(path, {"rr": RR, "sap": SAP, "resp": BREATH})
    else:
        path = table(tmp_path, heading, RR, SAP, BREATH)
    recording = cdvec.read(path)
    assert_beats(recording)
    assert [*map(role_of, recording.channels)] == ["intervals", "pressure", "breathing"]
    assert_allclose(recording.channels[1].per_beat.values[1:], SAP)


def test_a_heart_rate_beside_nameless_intervals_gets_no_role(tmp_path):
    recording = cdvec.read(table(tmp_path, "", RR, (60_000 / RR).round(1)))
    assert [channel.role for channel in recording.channels] == ["intervals", None]


def test_intervals_beside_a_sampled_variable_keep_their_own_times(tmp_path):
    np.savez(tmp_path / "a.npz", resp=wave(6400), rr=RR, fs=25)
    resp, intervals = cdvec.read(tmp_path / "a.npz").channels
    assert resp.rate_hz == 25
    assert_allclose(beat_times(intervals), BEATS)


@pytest.mark.parametrize("rate_hz", [10, 100, 1000])
@pytest.mark.parametrize("shape", ["breathing", "ecg"])
def test_a_nameless_signal_in_converter_counts_is_not_taken_for_intervals(tmp_path, shape, rate_hz):
    times = np.arange(5000) / (rate_hz if shape == "breathing" else max(rate_hz, 100))
    values = (
        np.sin(1.6 * times) if shape == "breathing" else np.exp(-((times % 0.8 / 0.02 - 3) ** 2))
    )
    counts = np.round(512 + 100 * values + np.random.default_rng(1).normal(0, 3, len(times)))
    with pytest.raises(RateNeededError, match="head it “RR”"):
        cdvec.read(table(tmp_path, "", counts))


@pytest.mark.parametrize(
    ("heading", "values"),
    [("RR", 14 + NOISE[0]), ("RR (mmHg)", SAP), ("RR (ms),ECG", np.repeat(RR[:3], 100))],
)
def test_other_things_called_rr_are_signals(tmp_path, heading, values):
    with pytest.raises(RateNeededError):
        cdvec.read(table(tmp_path, heading, *[values, BREATH][: heading.count(",") + 1]))


@pytest.mark.parametrize("step_s", [0.25, 1])
def test_an_evenly_resampled_tachogram_keeps_its_rate(tmp_path, step_s):
    path = table(tmp_path, "Time (s),RR (ms)", step_s * np.arange(300), RR + 150)
    (channel,) = cdvec.read(path).channels
    assert (channel.rate_hz, channel.per_beat) == (1 / step_s, None)


def test_a_rate_makes_the_rows_samples_and_is_doubted(tmp_path):
    recording = cdvec.read(table(tmp_path, "", RR), rate_hz=4)
    assert recording.channels[0].per_beat is None
    assert "leave the rate out" in recording.warnings[0]


def test_one_rate_for_a_pair_is_for_the_sampled_file(tmp_path):
    breathing = table(tmp_path, "", wave(6400), name="belt.txt")
    recording = cdvec.read(table(tmp_path, "RR", RR), breathing, rate_hz=25)
    assert_beats(recording)
    assert (recording.channels[1].rate_hz, recording.warnings) == (25, ())


@pytest.mark.parametrize("start_s", [0, 2, 36_000])
def test_beat_times_share_the_clock_of_the_other_files_time_column(tmp_path, start_s):
    beats = table(tmp_path, "Time (s),RR (ms)", (start_s + ENDS).round(3), RR)
    for files in ((beats, belt(tmp_path, start_s)), (belt(tmp_path, start_s), beats)):
        start = {each.name: each.start_s for each in cdvec.read(*files).channels}
        assert start["RR"] - start["Resp"] == pytest.approx(5)


def polar(folder, interval=238):
    lines = ["[Params]", "Date=20240514", "StartTime=10:41:07.5", f"Interval={interval}", ""]
    (folder / "a.hrm").write_text("\r\n".join([*lines, "[HRData]", *(f"{x:.0f}" for x in RR)]))
    return folder / "a.hrm"


def test_polar_hrm(tmp_path):
    recording = cdvec.read(polar(tmp_path))
    assert_beats(recording)
    assert recording.start_time == datetime(2024, 5, 14, 10, 41, 7, 500_000)
    with pytest.raises(CdvecError, match="mean heart rates"):
        cdvec.read(polar(tmp_path, interval=5))


@pytest.mark.parametrize("heart", ["ECG", "EEG"])
def test_wfdb_beats_stand_in_for_an_ecg_when_picked_or_when_there_is_none(tmp_path, heart):
    write_wfdb(tmp_path, "a", {heart: wave(2000), "Resp": wave(2000, seed=1)})
    ticks = np.array([100, 300, 450, 700, 900, 1100])
    wfdb.wrann("a", "atr", ticks, symbol=list("NNV~LN"), write_dir=str(tmp_path))
    picked, whole = cdvec.read(tmp_path / "a.atr"), cdvec.read(tmp_path / "a.hea")
    beats = picked.channels[-1]
    assert_allclose(beat_times(beats), np.delete(ticks, 3) / picked.channels[0].rate_hz)
    assert beats.per_beat.ectopic.tolist() == [False, False, True, False, False]
    assert "ECG" not in [channel.name for channel in picked.channels]
    assert (whole.channels[-1].name == "Beats") == (heart != "ECG")
    assert recordings_in(tmp_path) == [tmp_path / "a.hea"]

    (tmp_path / "a.dat").unlink()
    assert [channel.name for channel in cdvec.read(tmp_path / "a.atr").channels] == ["Beats"]
    (tmp_path / "a.hea").unlink()
    with pytest.raises(CdvecError, match=r"Put “a\.hea” in the same folder"):
        cdvec.read(tmp_path / "a.atr")


def test_every_tilt_recording_opens_with_its_three_roles(shared):
    files = recordings_in(shared / "recordings" / "tilt")
    roles = [[channel.role for channel in cdvec.read(file).channels] for file in files]
    assert roles == [["intervals", "pressure", "breathing"]] * 30
