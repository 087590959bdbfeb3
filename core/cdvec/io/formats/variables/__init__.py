"""A recording from variables that a user saved, in MATLAB or in NumPy."""

import math
from dataclasses import replace
from functools import partial

from cdvec.io.formats.stamps import ClockFit
from cdvec.io.formats.timeline import Timeline
from cdvec.io.formats.variables.beat_rows import doubt_about_rate, take_beats
from cdvec.io.formats.variables.signals import MIN_SAMPLES, StoredSignal, find_signals
from cdvec.io.formats.variables.timing import TimeAxis, fit_axis
from cdvec.io.formats.variables.values import Array, Variables
from cdvec.model import wording
from cdvec.model.arrays import Floats
from cdvec.model.errors import CdvecError, RateNeededError
from cdvec.model.progress import Progress
from cdvec.model.recording import Channel, Recording

_SHORTEST_SHARE = 0.6
"""Beside the longest vector at the same stated rate, a shorter one probably has another rate."""


def read_variables(variables: Variables, given_hz: float | None, progress: Progress) -> Recording:
    signals = find_signals(variables)
    if not signals:
        raise CdvecError(_no_signals(variables))
    by_beat, signals = take_beats(signals, given_hz, progress)
    if by_beat is not None and not signals:
        return by_beat
    fits: dict[tuple[TimeAxis, float | None], ClockFit | None] = {}
    timed: list[tuple[StoredSignal, ClockFit]] = []
    untimed: list[StoredSignal] = []
    for number, signal in enumerate(signals):
        rate_hz, axis = signal.rate_hz or given_hz, signal.axis
        if axis and (axis, rate_hz) not in fits:
            times = axis.array.line(axis.index, progress.step(number, len(signals)))
            fits[axis, rate_hz] = fit_axis(axis, times, rate_hz)
        if axis and (fit := fits[axis, rate_hz]):
            _check_agreement(signal, fit)
            timed.append((signal, fit))
        elif rate_hz and _fills_the_recording(signal, signals):
            plain = Timeline.of([0], [signal.array.length], rate_hz)
            timed.append((replace(signal, axis=None), ClockFit(plain, 0.0, ())))
        else:
            untimed.append(signal)
    if not timed:
        raise RateNeededError

    origin_s = min((fit.start_s for signal, fit in timed if signal.axis), default=0.0)
    channels = [_channel(signal, fit, origin_s) for signal, fit in timed]
    warnings = [warning for _signal, fit in timed for warning in fit.warnings]
    if by_beat is not None:
        channels += by_beat.channels
        warnings += by_beat.warnings
    elif given_hz is not None:
        warnings += doubt_about_rate(signals, progress)
    return Recording(tuple(channels), warnings=(*warnings, *_doubts(timed, untimed)))


def _fills_the_recording(signal: StoredSignal, signals: list[StoredSignal]) -> bool:
    longest = max(other.array.length for other in signals if other.rate_hz == signal.rate_hz)
    return signal.array.length >= _SHORTEST_SHARE * longest


def _check_agreement(signal: StoredSignal, fit: ClockFit) -> None:
    if signal.rate_hz and not math.isclose(signal.rate_hz, fit.timeline.rate_hz, rel_tol=0.02):
        raise CdvecError(
            f"The file states a rate of {signal.rate_hz:g} Hz for “{signal.source}”, but its times "
            f"show {fit.timeline.rate_hz:.5g} Hz. Save it again without the one that is wrong."
        )


def _doubts(timed: list[tuple[StoredSignal, ClockFit]], untimed: list[StoredSignal]) -> list[str]:
    doubts = []
    if untimed:
        names = wording.quoted_list(dict.fromkeys(signal.source for signal in untimed))
        doubts.append(
            f"Left out, because no sampling rate in the file fits: {names}. To read such a "
            "variable, save its rate beside it under a name like fs_resp."
        )
    seconds = [s.array.length / fit.timeline.rate_hz for s, fit in timed if s.axis is None]
    if seconds and min(seconds) < 0.99 * max(seconds):
        doubts.append(
            f"The signals last from {wording.duration(min(seconds))} to "
            f"{wording.duration(max(seconds))}. They are taken to start together. "
            "Check their rates."
        )
    return doubts


def _channel(signal: StoredSignal, fit: ClockFit, origin_s: float) -> Channel:
    timeline = fit.timeline
    loader = partial(_load, signal, timeline)
    start_s = fit.start_s - origin_s if signal.axis else 0.0
    return Channel(
        signal.name, signal.unit, timeline.rate_hz, timeline.sample_count, loader, start_s
    )


def _load(signal: StoredSignal, timeline: Timeline, progress: Progress) -> Floats:
    return timeline.fill(signal.array.line(signal.index, progress))


def _no_signals(variables: Variables) -> str:
    arrays = [(n, v.shape) for n, v in variables.items() if isinstance(v, Array) and v.size > 1]
    held = ", ".join(f"“{name}” ({' × '.join(map(str, shape))})" for name, shape in arrays[:6])
    return (
        f"The file holds no vector or matrix of at least {MIN_SAMPLES} real numbers"
        f"{', only ' + held if held else ''}. Save each signal as a vector, beside its rate as fs."
    )
