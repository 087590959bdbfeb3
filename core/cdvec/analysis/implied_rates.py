"""The heart and breathing rates that a typed sampling rate implies, which expose a wrong one.

Cycles are measured in samples. The detectors in `signals` cannot serve here, because their
filters rely on the very rate that is in doubt.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from cdvec.model.arrays import Floats
from cdvec.model.recording import Channel
from cdvec.model.result import Caution
from cdvec.model.roles import first_with_role, label_of, named_role
from cdvec.signals.recognition import suggested_role

_MOST_SAMPLES = 200_000
_FEWEST_CYCLES = 4
_SPIKY = 8
"""An ECG's steepest slopes are at least this many times its usual one."""


@dataclass(frozen=True)
class _Cycles:
    noun: str
    usual: tuple[float, float]
    """A minute, in adults at rest."""
    possible: tuple[float, float]
    """A minute, in any person."""


_BEATS = _Cycles("heartbeats", (38, 130), (20, 260))
_BREATHS = _Cycles("breaths", (4.5, 32), (1.5, 100))
_WAVES = _Cycles("waves", (_BREATHS.usual[0], _BEATS.usual[1]), (1.5, 260))
_measured: WeakKeyDictionary[Channel, tuple[_Cycles, float] | None] = WeakKeyDictionary()


def notes_on_typed_rates(channels: Iterable[Channel]) -> list[Caution]:
    """A note on the heart and one on breathing, from channels whose rate the user typed."""
    typed = [channel for channel in channels if channel.is_rate_typed]
    named = (first_with_role(typed, role) for role in ("ecg", "breathing", "pulse"))
    nameless = [channel for channel in typed if named_role(channel) is None][:4]
    notes: dict[_Cycles, Caution] = {}
    for channel in (*filter(None, named), *nameless):
        if channel not in _measured:
            _measured[channel] = _cycles_a_minute(channel)
        if (found := _measured[channel]) and found[0] not in notes:
            notes[found[0]] = _note(channel, *found)
    return list(notes.values())


def _note(channel: Channel, cycles: _Cycles, per_minute: float) -> Caution:
    count = f"{per_minute:.0f}" if per_minute >= 10 else f"{per_minute:.2g}"
    text = (
        f"At the {channel.rate_hz:g} Hz that you gave, “{label_of(channel)}” has about {count} "
        f"{cycles.noun} a minute."
    )
    if cycles.usual[0] <= per_minute <= cycles.usual[1]:
        return Caution("typed_rate", text)
    is_possible = cycles.possible[0] <= per_minute <= cycles.possible[1]
    doubt = "unusual for an adult at rest" if is_possible else "not possible in a person"
    return Caution("doubtful_rate", f"{text} That is {doubt}: check the rate.", "check")


def _cycles_a_minute(channel: Channel) -> tuple[_Cycles, float] | None:
    samples = channel.samples[:_MOST_SAMPLES]
    known = np.isfinite(samples)
    if known.sum() < 200:
        return None
    samples = np.interp(np.arange(len(samples)), np.flatnonzero(known), samples[known])
    samples /= np.abs(samples).max() or 1
    role = named_role(channel)
    length = _spike_distance(samples, is_ecg=role == "ecg") if role in ("ecg", None) else None
    cycles = _BEATS
    if length is None and suggested_role(channel) in ("breathing", "pulse", "pressure"):
        length = _wave_length(samples)
        # At a wrong rate, nameless breathing looks like a pulse wave.
        cycles = _WAVES if role is None else _BREATHS if role == "breathing" else _BEATS
    return None if length is None else (cycles, 60 * channel.rate_hz / length)


def _spike_distance(samples: Floats, *, is_ecg: bool) -> float | None:
    """The usual number of samples from one QRS complex to the next, if there are complexes."""

    def contrast(slopes: Floats) -> float:
        return float(np.percentile(slopes, 99) / (np.percentile(slopes, 60) or np.inf))

    # A complex spans more samples at a higher rate, so slopes are taken over several distances.
    slopes = max((np.abs(samples[k:] - samples[:-k]) for k in (1, 2, 4, 8, 16)), key=contrast)
    if contrast(slopes) < (_SPIKY / 3 if is_ecg else _SPIKY):
        return None
    parts = np.array_split(slopes, 10)
    steep = np.flatnonzero(slopes > 0.6 * np.median([np.percentile(part, 99) for part in parts]))
    distances = np.sort(np.diff(steep))
    if len(distances) < _FEWEST_CYCLES:
        return None
    # Most of the time passes between complexes, although most steep samples lie within them.
    between = distances[np.searchsorted(np.cumsum(distances), distances.sum() / 2)]
    cycles = np.diff(steep[1:][np.diff(steep) > 0.45 * between])
    if len(cycles) < _FEWEST_CYCLES or between < 10:
        return None
    low, usual, high = np.percentile(cycles, (25, 50, 75))
    return float(usual) if high - low < (0.6 if is_ecg else 0.3) * usual else None


def _wave_length(samples: Floats) -> float | None:
    """The usual number of samples from one clear peak to the next, if they come fairly steadily."""
    from scipy import ndimage, signal

    swing = np.median([np.ptp(np.percentile(p, (5, 95))) for p in np.array_split(samples, 8)])
    # Noise and the heart's ripple add peaks, so smooth until the count stops falling.
    before = 0.0
    for width in 2 ** np.arange(1, 11):
        smooth = ndimage.uniform_filter1d(samples, width)
        cycles = np.diff(signal.find_peaks(smooth, prominence=0.3 * swing, wlen=20_000)[0])
        if len(cycles) < _FEWEST_CYCLES:
            return None
        low, usual, high = np.percentile(cycles, (25, 50, 75))
        if usual < 1.1 * before and high - low < 0.6 * usual:
            return float(usual)
        before = usual
    return None
