"""How saved variables become channels, in MATLAB and NumPy files alike."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from cdvec.io.formats.variables import read_variables
from cdvec.io.formats.variables.values import Array
from cdvec.model.errors import CdvecError, RateNeededError
from cdvec.model.progress import SILENT
from tests.core.io.formats.binary_files import wave

ECG, BELT, TIME = wave(2000), wave(2000, seed=1), np.arange(2000) / 250
BOTH = np.column_stack([ECG, BELT])


def read(variables, rate_hz=None):
    values = {k: v if isinstance(v, tuple) else Array.of(v) for k, v in variables.items()}
    return read_variables(values, rate_hz, SILENT)


def rates(variables, rate_hz=None):
    return {channel.name: channel.rate_hz for channel in read(variables, rate_hz).channels}


@pytest.mark.parametrize(
    "timing",
    [
        *({name: 250} for name in ("Fs", "srate", "sampling_rate", "SamplingFrequency", "sfreq")),
        {"header.fs": 250},
        {"fs": ("250 Hz",)},
        {"dt": 0.004},
        {"t": TIME + 12},
        {"time_ms": TIME * 1000},
        {"time": 739386.5 + TIME / 86400},
        {"times": TIME * 1000, "fs": 250},
        {"index": np.arange(2000), "fs": 250},
        {"fs": 250, "src": 3, "ecg_rate": 70},
    ],
    ids=lambda timing: "+".join(timing),
)
def test_the_many_ways_to_give_a_rate(timing):
    assert rates({"ecg": ECG, **timing}) == {"ecg": pytest.approx(250, rel=1e-5)}


@pytest.mark.parametrize(
    "timing",
    [{}, {"resp_rate": 15}, {"dt": 4}, {"t": TIME * 1000}, {"t": np.arange(2000)}, {"fs": 0}],
)
def test_a_rate_is_never_guessed(timing):
    with pytest.raises(RateNeededError):
        read({"resp": BELT, **timing})
    assert rates({"resp": BELT, **timing}, 250) == {"resp": 250}


@pytest.mark.parametrize(
    "variables",
    [
        {"ecg": ECG, "resp": BELT[:200], "fs_ecg": 250, "respFs": 25},
        {"ecg": ECG, "resp": BELT[:200], "fs": 250, "fs_resp": 25},
        {"ecg": ECG, "resp": BELT[:200], "t_ecg": TIME, "t_resp": TIME[::10]},
        {"s.ecg.data": ECG, "s.ecg.fs": 250, "s.resp.data": BELT[:200], "s.resp.fs": 25},
        {"x.1": ECG, "x.2": BELT[:200], "fs": [250, 25], "labels": ("ecg", "resp")},
        {
            **{"a.values": ECG, "a.interval": 0.004, "a.title": ("ecg",)},
            **{"b.values": BELT[:200], "b.interval": 0.04, "b.title": ("resp",)},
        },
    ],
)
def test_each_signal_can_have_a_rate_of_its_own(variables):
    assert rates(variables) == {"ecg": 250, "resp": 25}


@pytest.mark.parametrize(
    "variables",
    [
        {"data": np.column_stack([TIME, BOTH]), "columns": ("Time (s)", "ecg", "resp")},
        {"d.trial": BOTH.T, "d.time": TIME, "d.label": ("ecg", "resp"), "d.fsample": 250},
        {
            **{"EEG.data": BOTH.T, "EEG.srate": 250, "EEG.times": TIME * 1000},
            **{"EEG.chanlocs.1.labels": ("ecg",), "EEG.chanlocs.2.labels": ("resp",)},
        },
        {"ecg": ECG, "resp": BELT, "fs": 250, "name": ("Participant 1",)},
    ],
)
def test_labels_and_time_axes_are_not_channels(variables):
    assert rates(variables) == {"ecg": 250, "resp": 250}
    assert_array_equal(read(variables).channels[1].samples, BELT)


def test_an_unlabelled_first_column_is_time_only_if_it_rises_throughout():
    assert len(read({"data": np.column_stack([TIME, BOTH])}).channels) == 2
    slow = np.sin(np.arange(2000) / 800)
    assert len(read({"data": np.column_stack([slow, BOTH]), "fs": 250}).channels) == 3
    assert list(rates({"thorax": slow, "ecg": ECG, "fs": 250})) == ["thorax", "ecg"]


def test_a_gap_in_the_time_vector_becomes_missing_samples():
    recording = read({"ecg": ECG, "t": TIME + 3 * (TIME >= 4), "fs": 250})
    assert recording.channels[0].missing_spans.tolist() == [[4, 7]]
    assert "1 gap" in recording.warnings[0]


def test_signals_with_their_own_times_keep_their_offset():
    channels = read({"ecg": ECG, "t_ecg": TIME + 5, "resp": BELT, "t_resp": TIME + 7}).channels
    assert [channel.start_s for channel in channels] == pytest.approx([0, 2])


def test_a_much_shorter_vector_does_not_take_the_shared_rate():
    recording = read({"ecg": ECG, "resp": BELT[:200], "fs": 250})
    assert [channel.name for channel in recording.channels] == ["ecg"]
    assert "“resp”" in recording.warnings[0]
    assert "start together" in read({"ecg": ECG, "resp": BELT[:1600], "fs": 250}).warnings[0]


@pytest.mark.parametrize(
    ("variables", "cause"),
    [
        ({"ecg": ECG, "fs": 250, "srate": 500}, "different sampling rates"),
        ({"ecg": ECG, "fs": 500, "t": TIME}, "its times show 250 Hz"),
        ({"ecg": ECG, "time": TIME % 6}, "backwards"),
        ({"ecg": ECG, "time": TIME + 1e9 * (TIME > 4)}, "too much to fill"),
        ({"epochs": np.zeros((2, 50, 3)), "fs": 250}, "2 × 50 × 3"),
    ],
)
def test_refusals_name_the_cause(variables, cause):
    with pytest.raises(CdvecError, match=cause):
        read(variables)
