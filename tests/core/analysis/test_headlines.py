"""A verdict that is known to mislead must not be the headline."""

import numpy as np
import pytest

from cdvec import Recording, analyse
from cdvec.model.recording import Channel
from cdvec.systems.cardiorespiratory import Person, record
from cdvec.systems.examples import EXAMPLES


def test_crossed_cables_get_no_verdict_in_the_headline():
    person = record(Person(), 60, rate_hz=250)
    result = analyse(Recording.from_arrays({"ECG": person.breathing, "RSP": person.ecg}, 250))
    assert result.summary.startswith("The cables look crossed.")
    assert result.summary.count("crossed") == 1


def test_pressure_is_not_said_to_drive_the_heart_where_breathing_explains_the_link():
    result = analyse(EXAMPLES["common-driver"].make(), y="Blood pressure", preset="heart-period")
    assert result.summary.startswith("Systolic pressure and the heart's rhythm are linked, but")


@pytest.mark.parametrize("preset", ["waveform", "paper"])
def test_intervals_that_echo_breathing_do_not_drive_it_under_other_presets(preset):
    belt = record(Person(), 305, rate_hz=25).breathing
    random, times = np.random.default_rng(0), [0.0]
    while times[-1] < 300:
        breath = belt[int(25 * times[-1])] / belt.std()
        times.append(times[-1] + 0.85 + 0.04 * breath + random.normal(0, 0.015))
    channels = (
        Channel.from_beat_times("RR", np.array(times)),
        Channel.from_samples("Resp", belt, 25),
    )
    assert analyse(Recording(channels), preset=preset).verdict == "y_to_x"
