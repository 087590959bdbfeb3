from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pytest

from cdvec.io.alignment import combine
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.recording import Channel
from cdvec.model.roles import role_of
from cdvec.signals.pair import choose_pair
from tests.core.samples import recording_of

NOON = datetime(2024, 5, 14, 12)


def named(*names, start_time=None):
    recording = recording_of(**dict.fromkeys(names, np.arange(100.0)))
    return replace(recording, start_time=start_time)


def chosen(recording, x=None, y=None):
    pair = choose_pair(recording, Inputs(x, y))
    return pair.x.name, pair.y.name


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("ecg", "ECG|ekg1|II|MLII|V5|aVF|MCL1|Lead II|EKG - ERS100C|Chest ECG|ECG_raw|II (2)"),
        ("breathing", "RESP|Thorax|Atemgürtel|RSP|Flow|VolumeResp|Abdo|resp, at the chest"),
        ("other", "Resp rate|HR|ECG rate|Blood flow|cardiac|Response|Atemfrequenz|x"),
        ("ecg", "Heart|heart_signal|Lead 2|Électrocardiogramme|Elettrocardiogramma"),
        ("breathing", "Effort THO|Brustgurt|Lung volume|Hengitys"),
        ("other", "Heart sounds|ECG IBI|cardiac output|Laser Doppler flow|Flow limitation"),
    ],
)
def test_channels_are_known_by_their_names(kind, names):
    kinds = {name: role_of(Channel.from_samples(name, [0], 1)) for name in names.split("|")}
    assert kinds == dict.fromkeys(kinds, kind)


def test_a_unit_speaks_only_for_a_channel_without_a_name():
    channels = [("Channel 1", "mV"), ("Channel 2", "L/s"), ("Biceps", "mV"), ("I", "mA")]
    kinds = [role_of(Channel.from_samples(name, [0], 1, unit)) for name, unit in channels]
    assert kinds == ["ecg", "breathing", "other", "other"]


def test_the_pair_is_guessed():
    assert chosen(named("PPG", "Resp", "II", "V")) == ("II", "Resp")
    assert chosen(named("Resp", "pulse")) == ("pulse", "Resp")
    assert chosen(named("y", "z", "x")) == ("x", "y")
    assert chosen(named("a", "b"), x="b") == ("b", "a")


def test_a_channel_is_found_by_its_first_words():
    assert chosen(named("ECG, lead II", "resp, chest", "PPG"), "ecg", "PPG")[0] == "ECG, lead II"


@pytest.mark.parametrize(
    ("names", "x", "cause"),
    [
        (("ECG", "Resp"), "EMG", "no channel “EMG”. Choose from: “ECG”, “Resp”"),
        (("ECG a", "ECG b", "Resp"), "ECG", "fits several"),
        (("a", "b", "c"), None, "do not show which one is the heart"),
        (("ECG",), None, "needs two"),
    ],
)
def test_an_unclear_choice_lists_the_channels(names, x, cause):
    with pytest.raises(CdvecError, match=cause):
        choose_pair(named(*names), Inputs(x))


def test_of_two_files_x_comes_from_the_first_and_y_from_the_second():
    both = combine(named("ECG", "Resp"), named("ECG", "Resp"))
    assert chosen(both) == chosen(both, "ECG", "Resp") == ("ECG (file 1)", "Resp (file 2)")


@pytest.mark.parametrize(
    ("later_s", "offset_s", "shift", "how"),
    [
        (30, None, 30, "start times: the second starts 30 s after"),
        (-30, None, -30, "30 s before"),
        (5000, None, 0, "first samples, because by their start times they do not overlap"),
        (None, None, 0, "first samples, because they do not both give a start time"),
        (30, 2.5, 2.5, "given offset"),
        (90, None, 90, "only 10 s in common"),
        (20 - 7200, None, 0, "another time zone, such as UTC, set the offset to 20 s"),
    ],
)
def test_two_files_are_aligned_and_say_how(later_s, offset_s, shift, how):
    second_start = None if later_s is None else NOON + timedelta(seconds=later_s)
    both = combine(named("ECG", start_time=NOON), named("Resp", start_time=second_start), offset_s)
    assert [channel.start_s for channel in both.channels] == [0, shift]
    assert how in both.alignment


@pytest.mark.parametrize(("later_s", "is_doubted"), [(5, False), (5 - 3600, True)])
def test_nights_that_overlap_across_time_zones_are_doubted(later_s, is_doubted):
    night = recording_of(ECG=np.arange(30_000.0))
    starts = NOON, NOON + timedelta(seconds=later_s)
    both = combine(*(replace(night, start_time=start) for start in starts))
    assert both.channels[1].start_s == later_s
    assert ("set the offset to 5 s" in both.alignment) == is_doubted
