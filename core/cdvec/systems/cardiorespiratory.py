"""A simulated ECG and breathing trace, whose links are known and can be switched singly.

It is a model for demonstrations and checks, with no claim to physiological detail. Each part
has its own random stream, so that switching a link leaves everything else as it was.
"""

from dataclasses import dataclass

import numpy as np

from cdvec.model.arrays import Floats
from cdvec.model.recording import Channel, Recording

# P, Q, R, S and T as bell curves: seconds from the R peak at 60 beats a minute, width, mV.
SLOW_WAVES = ((-0.17, 0.024, 0.13), (0.24, 0.055, 0.17), (0.29, 0.036, 0.19))
QRS_WAVES = ((-0.028, 0.008, -0.12), (0.0, 0.010, 1.1), (0.030, 0.009, -0.24))
PULSE_WAVES = ((0.22, 0.06, 1.0), (0.42, 0.09, 0.45))

# What a breath of ordinary depth does at a coupling of 1, as a share of the rate and the height.
ARRHYTHMIA_DEPTH = 0.02
MODULATION_DEPTH = 0.15
REFLEX_DELAY_S = 0.4
PULSE_HEIGHT = 0.25

RHYTHM_RATE_HZ = 25.0
# The rhythms run this far past both ends, so that the traces begin and end in mid-flow.
MARGIN_S = 10.0


@dataclass(frozen=True)
class Person:
    """The simulated person. With `coupling` 0 and no `pulse`, the signals are independent."""

    coupling: float = 1.0
    """The strength of both breathing → heart links."""
    sinus_arrhythmia: bool = True
    amplitude_modulation: bool = True
    pulse: bool = False
    """Whether each heartbeat shows in the breathing trace, as it does with impedance leads."""
    beats_per_minute: float = 66.0
    heart_variability: float = 0.055
    """The heart's own slow changes of rate, as a share of the rate."""
    fibrillation: bool = False
    """Beats come at random intervals, with no P wave and no sinus arrhythmia."""
    breaths_per_minute: float = 14.0
    breathing_variability: float = 0.18
    """How much breaths differ in length and depth, as a share; 0 is paced breathing."""


@dataclass(frozen=True, eq=False)
class Traces:
    """The two signals, and the true times of the R peaks in seconds."""

    ecg: Floats
    breathing: Floats
    beat_times: Floats
    rate_hz: float

    def recording(self) -> Recording:
        ecg = Channel.from_samples("ECG", self.ecg, self.rate_hz, "mV")
        breathing = Channel.from_samples("Breathing", self.breathing, self.rate_hz)
        return Recording((ecg, breathing), format="Simulation")


def record(
    person: Person,
    seconds: float = 600.0,
    *,
    rate_hz: float = 250.0,
    noise: float = 0.015,
    seed: int = 0,
) -> Traces:
    """Measure a person. `noise` is in mV for the ECG; a breath swings from about −1 to 1."""
    lungs, heart, electrodes, belt = np.random.default_rng(seed).spawn(4)
    time = np.arange(round(seconds * rate_hz)) / rate_hz
    grid = np.arange(-MARGIN_S, seconds + MARGIN_S, 1 / RHYTHM_RATE_HZ)
    volume = _lung_volume(person, grid, lungs)
    beats = _beat_times(person, grid, volume, heart)

    ecg = train(time, beats, _ecg_waves(person))
    breathing = np.interp(time, grid, volume)
    if person.amplitude_modulation:
        ecg *= np.exp(-MODULATION_DEPTH * person.coupling * breathing)
    if person.pulse:
        breathing += PULSE_HEIGHT * train(time, beats, PULSE_WAVES)
    ecg += 0.03 * np.interp(time, grid, wander(len(grid), 2.0, electrodes))
    ecg += noise * electrodes.standard_normal(len(time))
    breathing += noise * belt.standard_normal(len(time))
    return Traces(ecg, breathing, beats[(beats >= 0) & (beats < seconds)], rate_hz)


def _lung_volume(person: Person, grid: Floats, random: np.random.Generator) -> Floats:
    breath_s = 60 / person.breaths_per_minute
    pace, depth, level = (
        person.breathing_variability * wander(len(grid), breaths * breath_s, random)
        for breaths in (0.3, 0.4, 3.0)
    )
    phase = 2 * np.pi * (random.random() + np.cumsum(np.exp(pace)) / (breath_s * RHYTHM_RATE_HZ))
    # Warping the phase makes breathing in quicker than breathing out, with a rest between.
    filled = (1 - np.cos(phase - 0.3 * np.cos(phase))) / 2
    return 2 * np.exp(depth) * filled**1.25 - 0.9 + 0.3 * level


def _beat_times(
    person: Person, grid: Floats, volume: Floats, random: np.random.Generator
) -> Floats:
    """A beat falls each time the heart rate has added up to one more."""
    own = 0.8 * wander(len(grid), 1.2, random) + 0.6 * wander(len(grid), 8.0, random)
    change = person.heart_variability * own
    if person.sinus_arrhythmia and not person.fibrillation:
        felt = np.interp(grid - REFLEX_DELAY_S, grid, volume)
        change += ARRHYTHMIA_DEPTH * person.coupling * felt
    count = np.cumsum(np.exp(change)) * person.beats_per_minute / (60 * RHYTHM_RATE_HZ)
    first = random.random()
    most = int(2 * count[-1])
    gaps = 0.55 + random.gamma(4, 0.45 / 4, most) if person.fibrillation else np.ones(most)
    due = first + np.cumsum(gaps)
    return np.interp(due[due < count[-1]], count, grid)


def _ecg_waves(person: Person) -> tuple[tuple[float, float, float], ...]:
    stretch = np.sqrt(60 / person.beats_per_minute)  # Bazett's rule for the QT interval.
    slow = SLOW_WAVES[1:] if person.fibrillation else SLOW_WAVES
    return QRS_WAVES + tuple((at * stretch, width * stretch, mv) for at, width, mv in slow)


def train(time: Floats, beats: Floats, waves: tuple[tuple[float, float, float], ...]) -> Floats:
    """The same waves at every beat, placed to a fraction of a sample."""
    lags = np.arange(-0.5, 1.0, 0.0005)
    shape = sum(height * np.exp(-0.5 * ((lags - at) / width) ** 2) for at, width, height in waves)
    following = np.searchsorted(beats, time)
    trace = np.zeros(len(time))
    for offset in (-2, -1, 0):
        trace += np.interp(time - beats.take(following + offset, mode="clip"), lags, shape, 0, 0)
    return trace


def wander(count: int, smoothness_s: float, random: np.random.Generator) -> Floats:
    """Smooth noise on the rhythms' grid, with a standard deviation of 1."""
    width = smoothness_s * RHYTHM_RATE_HZ
    bell = np.exp(-0.5 * (np.arange(-4 * width, 4 * width) / width) ** 2)
    white = random.standard_normal(count + len(bell) - 1)
    return np.convolve(white, bell / np.linalg.norm(bell), mode="valid")
