"""The built-in recording: breathing drives the heart, and the person moves once."""

from dataclasses import replace

import numpy as np

from cdvec.arrays import Floats
from cdvec.recording import Recording
from cdvec.systems.cardiorespiratory import Physiology, record

ARTEFACT_SPAN = (25.0, 33.0)
"""The seconds between which a movement disturbs both signals."""


def demo_recording() -> Recording:
    """Ten minutes of ECG and breathing, the same every time, with the movement left unmarked."""
    traces = record(Physiology(), seconds=600, seed=1)
    time = np.arange(len(traces.ecg)) / traces.rate_hz
    random = np.random.default_rng(1)
    sway = _burst(time, 0.4, 2.0, random)
    ecg = traces.ecg + 0.7 * sway + 0.45 * _burst(time, 2, 9, random)
    ecg += 0.15 * _burst(time, 20, 60, random)
    breathing = traces.breathing + 0.9 * sway + 0.9 * _burst(time, 0.3, 3, random)
    return replace(traces, ecg=ecg, breathing=breathing).recording()


def _burst(time: Floats, low_hz: float, high_hz: float, random: np.random.Generator) -> Floats:
    """Noise in a band, of standard deviation 1, that fades in and out within the artefact."""
    start, end = ARTEFACT_SPAN
    fade = np.clip(np.minimum(time - start, end - time) / 0.5, 0, 1)
    during = fade > 0
    tones = 24
    cycles = np.outer(time[during], random.uniform(low_hz, high_hz, tones)) + random.random(tones)
    fade[during] *= np.sin(2 * np.pi * cycles).sum(axis=1) * np.sqrt(2 / tones)
    return fade
