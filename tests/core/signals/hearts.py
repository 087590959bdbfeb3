"""Signals built beat by beat, so that a test knows each beat's time and shape."""

import numpy as np

from cdvec.model.marks import BeatEdits
from cdvec.model.recording import Channel, Recording
from cdvec.signals.rhythm import find_rhythm
from tests.core.signals.people import NO_MARKS

# Bell curves: seconds after the beat, width and height.
NORMAL = ((-0.16, 0.025, 0.12), (0, 0.011, 1.0), (0.03, 0.01, -0.2), (0.26, 0.05, 0.28))
VENTRICULAR = ((0, 0.035, 1.3), (0.08, 0.03, -0.4), (0.28, 0.07, -0.45))
BLOCKED = ((-0.025, 0.012, 0.4), (0.01, 0.015, -0.7), (0.06, 0.02, 0.8), (0.3, 0.05, -0.2))
PULSE = ((0.15, 0.06, 1.0), (0.27, 0.1, 0.5), (0.45, 0.08, 0.3))


def breath(time_s, per_minute=15):
    return np.sin(2 * np.pi * per_minute / 60 * time_s + np.sin(time_s / 7))


def beat_times(seconds=130, period_s=0.85, swing=0.03, per_minute=15, jitter=0.01):
    """Beats whose period follows breathing by the share `swing`."""
    random, times = np.random.default_rng(1), [0.6]
    while times[-1] < seconds - 2:
        change = swing * breath(times[-1], per_minute) + jitter * random.normal()
        times.append(times[-1] + period_s * (1 + change))
    return np.array(times)


def drawn(beats_s, shapes, name="ECG", rate_hz=250, noise=0.01, stretch=1.0):
    """A channel with `shapes(number)` at each beat, made `stretch` times as long."""
    time = np.arange(round((beats_s[-1] + 0.6) * rate_hz)) / rate_hz
    values = np.random.default_rng(2).normal(0, noise, len(time))
    for number, beat in enumerate(beats_s):
        near = slice(*np.searchsorted(time, [beat - 0.5, beat + 1]))
        for after, width, height in shapes(number):
            since = (time[near] - beat) / stretch
            values[near] += height * np.exp(-0.5 * ((since - after) / width) ** 2)
    return Channel.from_samples(name, values, rate_hz)


def with_breathing(heart):
    time = np.arange(round(heart.end_s * 10)) / 10
    belt = breath(time) + np.random.default_rng(3).normal(0, 0.02, len(time))
    return Recording((heart, Channel.from_samples("Resp", belt, 10)))


def with_ectopics(beats_s, numbers, early=0.3):
    """The times with these beats early by a share of the period, and an ECG of them."""
    moved = beats_s.copy()
    for number in sorted(numbers):
        moved[number] = moved[number - 1] + (1 - early) * (beats_s[number] - beats_s[number - 1])
    return moved, drawn(moved, lambda number: VENTRICULAR if number in numbers else NORMAL)


def rhythm_of(channel, marked=NO_MARKS):
    return find_rhythm(channel, marked, BeatEdits())


def period_errors_ms(rhythm, beats_s):
    assert len(rhythm.beats_s) == len(beats_s)
    return 1000 * (rhythm.periods_s - np.diff(beats_s))
