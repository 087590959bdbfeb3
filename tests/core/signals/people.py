"""Simulated people, and ways to spoil their signals."""

from dataclasses import replace
from functools import cache

import numpy as np

from cdvec.model import spans
from cdvec.systems.cardiorespiratory import Person, record

NO_MARKS = spans.as_spans([])


@cache
def person(seconds=180, rate_hz=250, noise=0.015, **physiology):
    return record(Person(**physiology), seconds, rate_hz=rate_hz, noise=noise, seed=3)


def spoilt(traces, signal, start_s, end_s, change):
    """The traces with `change(values, times)` in place of a stretch of one signal."""
    values = getattr(traces, signal).copy()
    inside = slice(round(start_s * traces.rate_hz), round(end_s * traces.rate_hz))
    values[inside] = change(values[inside], np.arange(len(values))[inside] / traces.rate_hz)
    return replace(traces, **{signal: values})


def noise(size):
    return lambda values, _times: np.random.default_rng(0).normal(0, size, len(values))


def held_at(level):
    return lambda _values, _times: level


def swaying(size, hz=1.3):
    return lambda values, times: values + size * np.sin(2 * np.pi * hz * times)
