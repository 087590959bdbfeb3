"""A simulated person with blood pressure, in whom breathing is a common driver.

Breathing moves both the heart period and the systolic pressure. Those two look coupled, but
neither acts on the other.
"""

import numpy as np

from cdvec.model.arrays import Floats
from cdvec.model.recording import Channel, Recording
from cdvec.systems.cardiorespiratory import Person, record

SYSTOLIC_MMHG, DIASTOLIC_MMHG = 120.0, 75.0
# How far an ordinary breath moves the systolic pressure at a coupling of 1, and how far it wanders.
BREATH_MMHG, OWN_MMHG = 4.0, 1.5
ARRHYTHMIA = 3.0
TRANSIT_S = 0.15
# One pulse from its foot, with the dicrotic notch: seconds, and the share of its height.
PULSE_S = (0.0, 0.03, 0.08, 0.11, 0.14, 0.22, 0.30, 0.35, 0.50, 0.75, 2.0)
PULSE_SHARE = (0.0, 0.15, 0.85, 1.0, 0.97, 0.7, 0.42, 0.48, 0.25, 0.03, 0.0)


def common_driver(coupling: float = 1.0, seconds: float = 600.0, seed: int = 0) -> Recording:
    """An ECG, breathing and arterial pressure. `coupling` scales both of breathing's links."""
    person = Person(ARRHYTHMIA * coupling, heart_variability=0.03, amplitude_modulation=False)
    traces, random = record(person, seconds, seed=seed), np.random.default_rng([seed, 1])
    time, beats = np.arange(len(traces.ecg)) / traces.rate_hz, traces.beat_times
    own = np.convolve(random.standard_normal(len(beats) + 3), np.full(4, 0.5), mode="valid")
    breath = np.interp(beats, time, traces.breathing)
    systolic = SYSTOLIC_MMHG - BREATH_MMHG * coupling * breath + OWN_MMHG * own
    wave = pressure_wave(time, beats, systolic) + 0.1 * random.standard_normal(len(time))
    pressure = Channel.from_samples("Blood pressure", wave, traces.rate_hz, "mmHg")
    return Recording((*traces.recording().channels, pressure), format="Simulation")


def pressure_wave(time: Floats, beats_s: Floats, systolic: Floats) -> Floats:
    """A pulse after each beat, which peaks at that beat's systolic pressure."""
    latest = np.maximum(np.searchsorted(beats_s, time - TRANSIT_S) - 1, 0)
    share = np.interp(time - TRANSIT_S - beats_s[latest], PULSE_S, PULSE_SHARE)
    return DIASTOLIC_MMHG + (systolic[latest] - DIASTOLIC_MMHG) * share
