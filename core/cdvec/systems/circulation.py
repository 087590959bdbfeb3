"""The slow swings of breathing, pressure and heart rate, linked as a fork or as a chain."""

from dataclasses import dataclass

import numpy as np

from cdvec.model.arrays import Floats
from cdvec.systems.cardiorespiratory import (
    RHYTHM_RATE_HZ,
)
from cdvec.systems.volunteers import STEP_S, Links, own_rhythm, volunteer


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


def _answer(cause: Floats, random: np.random.Generator) -> Floats:
    """A reflex: late, smoothed and levelling off, with a standard deviation near 1."""
    fading = np.exp(-np.arange(0, 4, STEP_S) / random.uniform(0.2, 0.8))
    kernel = np.r_[np.zeros(random.integers(int(RHYTHM_RATE_HZ))), fading / fading.sum()]
    felt = np.convolve((cause - cause.mean()) / cause.std(), kernel)[: len(cause)]
    return 2 * np.tanh(felt / 2)
