"""Simulated recordings whose coupling changes with time."""

import numpy as np

from cdvec.systems.cardiorespiratory import Person, record
from tests.core.samples import recording_of

RATE_HZ = 96


def coupled_until(change_s, seconds, flat=None):
    """Breathing drives the heart, and from `change_s` on is someone else's."""
    own, other = (record(Person(coupling=2), seconds, rate_hz=RATE_HZ, seed=n) for n in (1, 2))
    time = np.arange(len(own.ecg)) / RATE_HZ
    breathing = np.where(time < change_s, own.breathing, other.breathing)
    if flat:
        breathing[(time >= flat[0]) & (time < flat[1])] = 0.25
    return recording_of(RATE_HZ, ECG=own.ecg, Breathing=breathing)
