"""Small signals whose coupling is known."""

import numpy as np

from cdvec.model.presets import WAVEFORM
from cdvec.model.recipe import Recipe
from cdvec.model.recording import Channel, Recording


def coupled(count=600, seed=0):
    """Hénon maps in which y drives x."""
    state = np.random.default_rng(seed).uniform(0, 0.1, 4)
    series = []
    for _ in range(count + 100):
        x, x_before, y, y_before = state
        next_x = 1.4 - (0.4 * x * y + 0.6 * x * x) + 0.3 * x_before
        state = (next_x, x, 1.4 - y * y + 0.3 * y_before, y)
        series.append((x, y))
    return np.array(series[100:]).T.copy()


def recording_of(rate_hz=1.0, **channels):
    return Recording(
        tuple(Channel.from_samples(name, values, rate_hz) for name, values in channels.items())
    )


def indices(result):
    return [result.y_to_x.c, result.y_to_x.m, result.x_to_y.c, result.x_to_y.m]


def recipe_of(**changes):
    """The waveform preset's recipe for 1000 s, with any changes."""
    for_x, for_y = WAVEFORM.preparations("ecg", "breathing")
    usual = {"preset": "waveform", "x": "ECG", "y": "RESP", "rate_hz": 96.0, "downsampling": 1}
    usual |= {"segment_length": 20, "decimation": 20, "k1": 10, "k2": 1000, "theiler_s": 30.0}
    usual |= {"surrogates": 99, "start_s": 0.0, "duration_s": 1e3}
    return Recipe(**usual | {"x_preparation": for_x, "y_preparation": for_y} | changes)
