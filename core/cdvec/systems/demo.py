"""The built-in recording: breathing drives the heart, and the person moves once."""

from dataclasses import replace

import numpy as np

from cdvec.model.arrays import Floats
from cdvec.model.recording import Channel, Recording
from cdvec.systems.simulation import simulate

ARTEFACT_SPAN = (25.0, 33.0)
"""The seconds between which a movement disturbs both signals."""
SAMPLES = 16 * 60 * 250
"""Enough for the default preset's k2, with the movement marked."""


def demo_recording(coupling: float = 1.0) -> Recording:
    """Sixteen minutes of ECG and breathing, always the same, with the movement left unmarked."""
    still = simulate("cardiorespiratory", coupling=coupling, samples=SAMPLES, seed=1)
    heart, lungs = still.channels
    time = np.arange(heart.sample_count) / heart.rate_hz
    random = np.random.default_rng(1)
    sway = _burst(time, 0.4, 2.0, random)
    ecg = heart.samples + 0.7 * sway + 0.45 * _burst(time, 2, 9, random)
    ecg += 0.15 * _burst(time, 20, 60, random)
    breathing = lungs.samples + 0.9 * sway + 0.9 * _burst(time, 0.3, 3, random)
    moved = (
        Channel.from_samples(channel.name, samples, channel.rate_hz, channel.unit)
        for channel, samples in ((heart, ecg), (lungs, breathing))
    )
    return replace(still, channels=tuple(moved))


def _burst(time: Floats, low_hz: float, high_hz: float, random: np.random.Generator) -> Floats:
    """Noise in a band, of standard deviation 1, that fades in and out within the artefact."""
    start, end = ARTEFACT_SPAN
    fade = np.clip(np.minimum(time - start, end - time) / 0.5, 0, 1)
    during = fade > 0
    tones = 24
    cycles = np.outer(time[during], random.uniform(low_hz, high_hz, tones)) + random.random(tones)
    fade[during] *= np.sin(2 * np.pi * cycles).sum(axis=1) * np.sqrt(2 / tones)
    return fade
