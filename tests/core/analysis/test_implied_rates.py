import re
from dataclasses import replace

import numpy as np
import pytest

from cdvec.analysis.implied_rates import notes_on_typed_rates
from cdvec.model.recording import Channel

TIMES = np.arange(12_000) / 100
NOISE = np.random.default_rng(0).normal(0, 0.02, len(TIMES))
ECG = np.exp(-((TIMES % 0.8 / 0.015 - 9) ** 2)) + 0.3 * np.exp(-((TIMES % 0.8 / 0.06 - 7) ** 2))
BELT = np.sin(2 * np.pi * TIMES / 4)


def notes(rate_hz, **signals):
    channels = (Channel.from_samples(name, x + NOISE, rate_hz) for name, x in signals.items())
    return notes_on_typed_rates(replace(each, is_rate_typed=True) for each in channels)


@pytest.mark.parametrize(
    ("rate_hz", "doubt"), [(100, ""), (250, "unusual"), (1000, "not possible"), (5, "not possible")]
)
def test_a_typed_rate_implies_heart_and_breathing_rates(rate_hz, doubt):
    for note, true in zip(notes(rate_hz, ECG=ECG, Resp=BELT), (75, 15), strict=True):
        shown = float(re.search(r"about ([\d.]+)", note.text)[1])
        assert shown == pytest.approx(true * rate_hz / 100, rel=0.03)
        assert doubt in note.text
        assert (note.rank == "check") == bool(doubt)


def test_a_nameless_ecg_is_known_by_its_spikes_and_a_nameless_wave_is_not_named():
    heart, wave = notes(250, ch1=ECG, ch2=BELT)
    assert "188 heartbeats" in heart.text
    assert "waves" in wave.text


def test_noise_and_a_rate_from_the_file_get_no_note():
    assert notes(100, ECG=NOISE, ch2=NOISE) == []
    assert notes_on_typed_rates([Channel.from_samples("ECG", ECG, 1000)]) == []
