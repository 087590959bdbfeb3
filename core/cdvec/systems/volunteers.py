"""Simulated people who are as hard to read as real ones, each with a known truth.

Their breathing has sighs, pauses and changes of pace, their hearts have rhythms of their own, and
the size, delay and shape of every link differ from person to person.
"""

import math
from dataclasses import dataclass

import numpy as np

from cdvec.model.arrays import Floats
from cdvec.systems.cardiorespiratory import (
    MARGIN_S,
    PULSE_WAVES,
    QRS_WAVES,
    RHYTHM_RATE_HZ,
    SLOW_WAVES,
    Traces,
    train,
    wander,
)

STEP_S = 1 / RHYTHM_RATE_HZ
SIGH_CHANCE, PAUSE_CHANCE = 0.03, 0.03
# A beat can start a breath once this share of the last one has passed, and does so this much later.
READY_SHARE, TRIGGER_DELAY_S = 0.7, 0.4
HEARD_AFTER_S = 0.6


@dataclass(frozen=True)
class Links:
    """What acts on what."""

    arrhythmia: bool = False
    """Breathing changes the heart rate."""
    is_early: bool = False
    """The heart answers the drive to breathe before the chest moves."""
    pace: float = 0.0
    """By how many per cent breathing quickens when the heart is 1 % faster."""
    depth: float = 0.0
    """The same for the depth of breathing."""
    triggering: bool = False
    """A beat can start a breath."""
    pulse: float = 0.0
    """The height of each beat in the breathing trace, whose standard deviation is about 1."""
    electrode: float = 0.0
    """How much breathing scales the ECG."""
    is_paced: bool = False
    """The person follows a metronome."""

    @property
    def truth(self) -> str:
        """The true verdict on breathing (y) and the heart's rhythm (x)."""
        if self.pace or self.depth or self.triggering:
            return "both" if self.arrhythmia else "x_to_y"
        return "y_to_x" if self.arrhythmia else "none"


CASES = {
    "arrhythmia": Links(arrhythmia=True, electrode=0.1),
    "early": Links(arrhythmia=True, is_early=True),
    "arrhythmia-pulse": Links(arrhythmia=True, pulse=0.6),
    "electrode": Links(electrode=0.15),
    "pulse": Links(pulse=0.6),
    "unrelated": Links(),
    "reverse": Links(pace=6, depth=4),
    "both": Links(arrhythmia=True, pace=6, depth=4),
    "reverse-pace": Links(pace=6),
    "reverse-depth": Links(depth=6),
    "triggered": Links(triggering=True),
    "arrhythmia-triggered": Links(arrhythmia=True, triggering=True),
    "paced": Links(arrhythmia=True, is_paced=True),
    "paced-unrelated": Links(is_paced=True),
}


def volunteer(
    links: Links,
    seed: int,
    seconds: float = 600.0,
    *,
    rate_hz: float = 250.0,
    breathing: Floats | None = None,
) -> Traces:
    """Record one person.

    `breathing` puts a real trace in place of the model's lungs, so the heart cannot act on it. It
    is at 25 Hz, 20 s longer than the recording, and has a standard deviation of about 1.
    """
    traits, heart, lungs, sensors = np.random.default_rng(seed).spawn(4)
    grid = np.arange(-MARGIN_S, seconds + MARGIN_S, STEP_S)
    volume, beats = _rhythms(links, grid, breathing, traits, heart, lungs)
    time = np.arange(round(seconds * rate_hz)) / rate_hz
    lateness_s = traits.uniform(0.3, 1.2) if links.is_early else 0
    chest = np.interp(time - lateness_s, grid, volume)
    ecg = train(time, beats, QRS_WAVES + SLOW_WAVES) * (1 - links.electrode * np.tanh(chest))
    if links.pulse:
        chest += links.pulse * train(time, beats, PULSE_WAVES)
    noise = 0.02 * sensors.standard_normal((2, len(time)))
    return Traces(
        ecg + noise[0], chest + noise[1], beats[(beats >= 0) & (beats < seconds)], rate_hz
    )


def own_rhythm(count: int, random: np.random.Generator) -> Floats:
    """The heart's own changes of rate, as a share: Mayer waves, slow drift and quick jitter."""
    turns = np.cumsum(0.1 * np.exp(0.3 * wander(count, 4.0, random))) * STEP_S
    mayer = (1 + 0.5 * wander(count, 8.0, random)) * np.sin(2 * np.pi * turns)
    drift, jitter = wander(count, 6.0, random), wander(count, 0.4, random)
    return np.asarray(random.uniform(0.02, 0.045) * mayer + 0.025 * drift + 0.01 * jitter)


def _rhythms(
    links: Links,
    grid: Floats,
    breathing: Floats | None,
    traits: np.random.Generator,
    heart: np.random.Generator,
    lungs: np.random.Generator,
) -> tuple[Floats, Floats]:
    """Step the heart and the lungs together; give the lungs' volume and the times of the beats."""
    beats_per_step = traits.uniform(55, 90) / 60 * STEP_S
    gain = traits.uniform(0.015, 0.06) * links.arrhythmia
    # The heart answers breathing in more strongly than breathing out, and levels off.
    bias, easing = traits.uniform(0, 0.5), STEP_S / traits.uniform(0.2, 0.8)
    delay, heard_after = round(traits.uniform(0.05, 0.6) / STEP_S), round(HEARD_AFTER_S / STEP_S)
    model = _Lungs(links, 1 / traits.uniform(0.17, 0.33), len(grid), lungs)
    change, volume = own_rhythm(len(grid), heart).tolist(), [0.0] * len(grid)
    beats, due, felt = [], 1.0, 0.0
    for step, now in enumerate(grid.tolist()):
        heard = change[max(step - heard_after, 0)]
        volume[step] = model.advance(step, heard) if breathing is None else breathing[step]
        felt += easing * (volume[max(step - delay, 0)] - felt)
        change[step] += 2.4 * gain * math.tanh(felt / 2 - bias)
        advance = beats_per_step * math.exp(change[step])
        if due < advance:
            beats.append(now + STEP_S * due / advance)
            due += 1
            model.feel_beat(step)
        due -= advance
    return np.array(volume), np.array(beats)


class _Lungs:
    """One breath after another, each with a length and depth of its own."""

    def __init__(self, links: Links, breath_s: float, count: int, random: np.random.Generator):
        self._links, self._usual_s, self._random = links, breath_s, random
        self._pace, self._level = (wander(count, 15.0, random).tolist() for _ in range(2))
        self._share, self._breaths, self._trigger = 0.0, 0, math.inf
        self._start_breath(0)

    def advance(self, step: int, heard: float) -> float:
        """Move on one step and give the volume. `heard` is the heart's change of rate."""
        self._share += STEP_S / self._length_s * math.exp(self._links.pace * heard)
        if self._share >= 1 or step >= self._trigger:
            self._start_breath(step)
        # Breathing in takes the first third, and the last fifth is rest.
        filled = math.sin(math.pi * min(self._share / 0.8, 1) ** 0.8) ** 2
        depth = self._depth * math.exp(self._links.depth * heard)
        return 2.6 * depth * filled - 1 + 0.2 * self._level[step]

    def feel_beat(self, step: int) -> None:
        if self._links.triggering and self._share > READY_SHARE:
            self._trigger = min(self._trigger, step + TRIGGER_DELAY_S / STEP_S)

    def _start_breath(self, step: int) -> None:
        self._share, self._trigger, self._breaths = 0.0, math.inf, self._breaths + 1
        for_length, for_depth = self._random.standard_normal(2)
        self._depth = math.exp((0.1 if self._links.is_paced else 0.2) * for_depth)
        if self._links.is_paced:
            self._length_s = (self._breaths + 0.03 * for_length) * self._usual_s - step * STEP_S
            return
        self._length_s = self._usual_s * math.exp(0.12 * for_length + 0.12 * self._pace[step])
        chance = self._random.random()
        if chance < SIGH_CHANCE:
            self._depth, self._length_s = 3 * self._depth, 1.7 * self._length_s
        elif chance < SIGH_CHANCE + PAUSE_CHANCE:
            self._depth, self._length_s = 0.2 * self._depth, 1.5 * self._length_s
