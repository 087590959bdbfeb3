"""A simulated person with three signals: breathing, blood pressure and an ECG."""

from dataclasses import dataclass

import numpy as np

from cdvec.model.arrays import Floats
from cdvec.model.recording import Channel, Recording
from cdvec.systems.cardiorespiratory import (
    MARGIN_S,
    QRS_WAVES,
    RHYTHM_RATE_HZ,
    SLOW_WAVES,
    train,
)
from cdvec.systems.volunteers import STEP_S, Links, own_rhythm, volunteer

RATE_HZ = 250.0
BEATS_PER_MINUTE = 68
SYSTOLIC_MMHG, DIASTOLIC_MMHG = 120.0, 75.0
# Seconds after the R peak, width and height of the bell curves that make one pressure pulse.
PRESSURE_WAVES = ((0.22, 0.06, 0.85), (0.38, 0.14, 0.3))


@dataclass(frozen=True, eq=False)
class Swings:
    """Breathing, and the changes of pressure and heart rate as shares, all at 25 Hz."""

    breathing: Floats
    pressure: Floats
    heart_rate: Floats


def swings(
    seed: int,
    seconds: float,
    *,
    arrhythmia: float = 1.0,
    baroreflex: float = 0.0,
    breathing: Floats | None = None,
) -> Swings:
    """Let breathing drive pressure, and both of them drive the heart.

    `arrhythmia` and `baroreflex` scale the links from breathing and from pressure to the heart.
    At equal values, a swing of one standard deviation in either moves the heart equally far.
    """
    if breathing is None:
        breathing = volunteer(Links(), seed, seconds, rate_hz=RHYTHM_RATE_HZ).breathing
    random, count = np.random.default_rng(seed), len(breathing)
    on_pressure, on_heart = random.uniform(0.015, 0.06, 2)
    pressure = own_rhythm(count, random) + on_pressure * _answer(breathing, random)
    drive = arrhythmia * _answer(breathing, random) - baroreflex * _answer(pressure, random)
    return Swings(breathing, pressure, own_rhythm(count, random) + on_heart * drive)


def circulation(
    coupling: float = 1.0, *, baroreflex: float = 0.0, seconds: float = 600.0, seed: int = 0
) -> Recording:
    """Record the three signals. `coupling` scales breathing's direct link to the heart."""
    slow = swings(seed, seconds + 2 * MARGIN_S, arrhythmia=coupling, baroreflex=baroreflex)
    grid = np.arange(len(slow.breathing)) * STEP_S - MARGIN_S
    count = np.cumsum(np.exp(slow.heart_rate)) * BEATS_PER_MINUTE / 60 * STEP_S
    beats = np.interp(np.arange(1, count[-1]), count, grid)
    time = np.arange(round(seconds * RATE_HZ)) / RATE_HZ
    noise = np.random.default_rng(seed).standard_normal((2, len(time)))
    pulses = DIASTOLIC_MMHG + (SYSTOLIC_MMHG - DIASTOLIC_MMHG) * train(time, beats, PRESSURE_WAVES)
    pressure = pulses * (1 + np.interp(time, grid, slow.pressure)) + 0.1 * noise[0]
    ecg = train(time, beats, QRS_WAVES + SLOW_WAVES) + 0.015 * noise[1]
    channels = (
        Channel.from_samples("ECG", ecg, RATE_HZ, "mV"),
        Channel.from_samples("Breathing", np.interp(time, grid, slow.breathing), RATE_HZ),
        Channel.from_samples("Blood pressure", pressure, RATE_HZ, "mmHg"),
    )
    return Recording(channels, format="Simulation")


def _answer(cause: Floats, random: np.random.Generator) -> Floats:
    """A reflex: late, smoothed and levelling off, with a standard deviation near 1."""
    fading = np.exp(-np.arange(0, 4, STEP_S) / random.uniform(0.2, 0.8))
    kernel = np.r_[np.zeros(random.integers(RHYTHM_RATE_HZ)), fading / fading.sum()]
    felt = np.convolve((cause - cause.mean()) / cause.std(), kernel)[: len(cause)]
    return 2 * np.tanh(felt / 2)
