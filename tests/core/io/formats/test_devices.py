"""What chest straps, scanners and sound cards write."""

from datetime import datetime, timedelta

import numpy as np
import pytest
import scipy.io
import soundfile
from numpy.testing import assert_array_equal

import cdvec
from cdvec.model.errors import CdvecError, UnclearTableError
from tests.core.io.formats.binary_files import saved, wave

VALUES = wave(73 * 40)


def strap(folder, rows, *, with_sensor_clock):
    """A Polar H10 at 130 Hz, whose packets of 73 samples each arrive a little late."""
    delays = np.repeat(np.random.default_rng(0).exponential(0.02, 40), 73)
    lines = ["Phone timestamp;" + "sensor timestamp [ns];" * with_sensor_clock + "ecg [uV]"]
    for row in rows:
        arrival = datetime(2024, 5, 14, 10) + timedelta(seconds=row / 130 + delays[row])
        clock = f"{768 * 10**15 + round(row * 1e9 / 130)};" * with_sensor_clock
        lines.append(f"{arrival.isoformat(timespec='milliseconds')};{clock}{VALUES[row]}")
    return saved(folder, "strap.txt", "\n".join([*lines, ""]).encode())


@pytest.mark.parametrize("with_sensor_clock", [True, False])
@pytest.mark.parametrize("lost", [0, 73])
def test_packets_arrival_times_invent_no_rate_and_no_gap(tmp_path, with_sensor_clock, lost):
    rows = np.r_[: 73 * 20, 73 * 20 + lost : len(VALUES)].tolist()
    recording = cdvec.read(strap(tmp_path, rows, with_sensor_clock=with_sensor_clock))
    (channel,) = recording.channels
    assert channel.rate_hz == pytest.approx(130, rel=1e-3)
    assert (channel.sample_count, np.isnan(channel.samples).sum()) == (len(VALUES), lost)
    assert recording.start_time.year == 2024


def scanner_log(folder, names, first_tick, step):
    lines = [
        "LogVersion  = EJA_1",
        f"SampleTime  = {step}",
        "",
        "ACQ_TIME_TICS  CHANNEL  VALUE  SIGNAL",
        "",
    ]
    for row, value in enumerate(VALUES[:400]):
        tick = first_tick + row * step
        lines += [f"{tick:>13} {name:>8} {value + 2000:>6.0f} " for name in names]
        if row % 100 == 50:
            lines.append(f"{tick:>13} {names[0]:>8}   2048  {names[0]}_TRIGGER")
    return saved(folder, f"Physio_{names[0]}.log", "\r\n".join(lines).encode())


def test_scanner_logs_count_ticks_and_share_their_clock(tmp_path):
    heart = scanner_log(tmp_path, ["ECG1", "ECG2"], 14_400_000, step=1)
    recording = cdvec.read(heart, scanner_log(tmp_path, ["RESP"], 14_400_040, step=8))
    assert [(c.name, c.rate_hz, c.start_s) for c in recording.channels] == [
        ("ECG1", 400, 0),
        ("ECG2", 400, 0),
        ("RESP", 50, 0.1),
    ]
    for channel in recording.channels:
        assert_array_equal(channel.samples, VALUES[:400] + 2000)


@pytest.mark.parametrize("step", [1, 8])
def test_ticks_of_unknown_length_get_no_guessed_rate(tmp_path, step):
    rows = (f"{9000 + step * row},{value}" for row, value in enumerate(VALUES))
    with pytest.raises(CdvecError, match="--rate") as caught:
        cdvec.read(saved(tmp_path, "a.csv", "\n".join(["time_ticks,Resp", *rows]).encode()))
    assert " Hz" not in str(caught.value)


def test_an_unstated_unit_of_time_is_asked_for(tmp_path):
    rows = (f"{8 * row},{value}" for row, value in enumerate(VALUES))
    with pytest.raises(UnclearTableError, match="Choose its unit"):
        cdvec.read(saved(tmp_path, "a.csv", "\n".join(["Time,Resp", *rows]).encode()))


@pytest.mark.parametrize(
    ("subtype", "dtype"), [("PCM_16", "i2"), ("PCM_32", "i4"), ("FLOAT", "f4")]
)
def test_wav_gives_the_stored_values(tmp_path, subtype, dtype):
    stored = np.column_stack([VALUES, -VALUES]).astype(dtype)
    soundfile.write(path := tmp_path / "gürtel.wav", stored, 128, subtype)
    recording = cdvec.read(path)
    assert ([c.rate_hz for c in recording.channels], recording.warnings) == ([128, 128], ())
    assert_array_equal([channel.samples for channel in recording.channels], stored.T)

    cut = cdvec.read(saved(tmp_path, "cut.wav", path.read_bytes()[:4000]))
    assert "cut short" in cut.warnings[0]
    assert_array_equal(cut.channels[0].samples, VALUES[: cut.channels[0].sample_count])


@pytest.mark.parametrize("maker", ["Brain Vision", "BrainVision", "Brain Vision V-Amp"])
@pytest.mark.parametrize("picked", ["a.vhdr", "a.eeg", "renamed.txt"])
def test_brainvision_files_are_named_with_the_way_to_export_them(tmp_path, maker, picked):
    for name in ("a.vhdr", "renamed.txt"):
        saved(tmp_path, name, f"{maker} Data Exchange Header File Version 1.0\n1\n2\n".encode())
    saved(tmp_path, "a.eeg", b"1 2\n3 4\n" * 50)
    with pytest.raises(CdvecError, match=r"is a BrainVision file.*EDF"):
        cdvec.read(tmp_path / picked)


def test_a_struct_may_list_the_rate_of_each_signal(tmp_path):
    signals = {"co2": {"y": VALUES[:292]}, "ecg": {"y": VALUES}}
    rates = {"samplingrate": {"co2": 30, "ecg": 300}}
    scipy.io.savemat(tmp_path / "a.mat", {"signal": signals, "param": rates})
    channels = cdvec.read(tmp_path / "a.mat").channels
    assert [(c.name, c.rate_hz) for c in channels] == [("signal.co2", 30), ("signal.ecg", 300)]
