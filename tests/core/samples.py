"""Small signals whose coupling is known."""

import numpy as np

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
