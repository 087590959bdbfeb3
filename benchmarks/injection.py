"""Artefacts of known place, kind and size, added to a pair of signals."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import signal

from cdvec.model.arrays import Floats
from cdvec.model.recording import Channel
from cdvec.signals.pair import Pair

Random = np.random.Generator
MOVEMENT_BANDS_HZ = ((0.1, 1.0), (0.2, 2.0), (0.5, 3.0), (1.0, 8.0))


@dataclass(frozen=True)
class Stretch:
    """The samples that an artefact replaces, and what it needs to know of their signal."""

    values: Floats
    rate_hz: float
    spread: float
    limits: tuple[float, float]


@dataclass(frozen=True)
class Injected:
    kind: str
    signal: int
    start_s: float
    end_s: float


def _between(random: Random, low: float, high: float) -> float:
    """Evenly on a log scale, so that small and short artefacts are the most common."""
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def burst(count: int, rate_hz: float, band_hz: tuple[float, float], random: Random) -> Floats:
    """Noise in a band, of standard deviation 1, that fades in and out."""
    lead = round(20 * rate_hz)
    sections = signal.butter(4, band_hz, "bandpass", fs=rate_hz, output="sos")
    noise = signal.sosfilt(sections, random.standard_normal(lead + count))[lead:]
    noise *= signal.windows.tukey(count, 0.2)
    return noise / noise.std()


def _flat_line(stretch: Stretch, _random: Random) -> Floats:
    return np.full(len(stretch.values), stretch.values[0])


def _loose_sensor(stretch: Stretch, random: Random) -> Floats:
    noise = _between(random, 0.003, 0.05) * stretch.spread
    return random.normal(stretch.values.mean(), noise, len(stretch.values))


def _dropout(stretch: Stretch, _random: Random) -> Floats:
    return np.zeros(len(stretch.values))


def _saturation(stretch: Stretch, random: Random) -> Floats:
    return np.full(len(stretch.values), random.choice(stretch.limits))


def _spike(stretch: Stretch, random: Random) -> Floats:
    height = random.choice((-1, 1)) * _between(random, 6, 30) * stretch.spread
    return stretch.values + height * np.bartlett(len(stretch.values) + 2)[1:-1]


def _movement(stretch: Stretch, random: Random) -> Floats:
    band = MOVEMENT_BANDS_HZ[random.integers(len(MOVEMENT_BANDS_HZ))]
    sway = burst(len(stretch.values), stretch.rate_hz, band, random)
    return stretch.values + _between(random, 2, 10) * stretch.spread * sway


def _muscle_noise(stretch: Stretch, random: Random) -> Floats:
    noise = burst(len(stretch.values), stretch.rate_hz, (10, 50), random)
    return stretch.values + _between(random, 1, 5) * stretch.spread * noise


# The shortest and longest length in seconds, and what the artefact does.
KINDS: dict[str, tuple[float, float, Callable[[Stretch, Random], Floats]]] = {
    "Flat line": (1, 30, _flat_line),
    "Loose sensor": (3, 30, _loose_sensor),
    "Dropout": (0.3, 10, _dropout),
    "Saturation": (3, 30, _saturation),
    "Spike": (0.004, 0.06, _spike),
    "Movement": (2, 20, _movement),
    "Muscle noise": (2, 20, _muscle_noise),
}


def spread_of(channel: Channel) -> float:
    """The median standard deviation over ten seconds, which drift does not inflate."""
    width = round(10 * channel.rate_hz)
    whole = channel.samples[: channel.sample_count // width * width]
    return float(np.nanmedian(whole.reshape(-1, width).std(axis=1)))


def with_artefacts(pair: Pair, random: Random) -> tuple[Pair, list[Injected]]:
    """One artefact of each kind in each signal, at random places that do not overlap."""
    channels = (pair.x, pair.y)
    samples = [channel.samples.copy() for channel in channels]
    spreads = [spread_of(channel) for channel in channels]
    limits = [(np.nanmin(values), np.nanmax(values)) for values in samples]
    cases = [(kind, index) for kind in KINDS for index in range(2)]
    slot_s = pair.x.end_s / len(cases)
    injected = []
    for slot, (kind, index) in zip(random.permutation(len(cases)), cases, strict=True):
        shortest_s, longest_s, spoil = KINDS[kind]
        rate, length_s = channels[index].rate_hz, _between(random, shortest_s, longest_s)
        first = round((slot * slot_s + random.uniform(2, slot_s - length_s - 2)) * rate)
        stop = first + max(round(length_s * rate), 1)
        stretch = Stretch(samples[index][first:stop], rate, spreads[index], limits[index])
        samples[index][first:stop] = spoil(stretch, random)
        injected.append(Injected(kind, index, first / rate, stop / rate))
    return Pair(*map(with_samples, channels, samples)), injected


def with_samples(channel: Channel, samples: Floats) -> Channel:
    return Channel.from_samples(channel.name, samples, channel.rate_hz, channel.unit)


def with_shared_movements(pair: Pair, seconds: float, random: Random) -> Pair:
    """The first `seconds` of both signals, with the same five movements of ten seconds in each."""
    rate = max(pair.x.rate_hz, pair.y.rate_hz)
    count, slot = round(10 * rate), round(seconds * rate / 5)
    sway = np.zeros(5 * slot)
    band = MOVEMENT_BANDS_HZ[random.integers(len(MOVEMENT_BANDS_HZ))]
    for first in np.arange(5) * slot + random.integers(slot - count, size=5):
        sway[first : first + count] = _between(random, 2, 10) * burst(count, rate, band, random)

    def moved(channel: Channel) -> Channel:
        values = channel.samples[: round(seconds * channel.rate_hz)]
        added = np.interp(np.arange(len(values)) * rate / channel.rate_hz, range(len(sway)), sway)
        return with_samples(channel, values + spread_of(channel) * added)

    return Pair(moved(pair.x), moved(pair.y))
