"""Pairs of series that are hard on an engine, and plain float64 answers for them."""

import numpy as np

from cdvec.method.segments import cut_segments

SAMPLES = 600


def noise(samples=SAMPLES):
    own, y = np.random.default_rng(samples).normal(size=(2, samples))
    return own + y, y


def spikes():
    x, y = noise()
    x[100], y[300] = 3e4, -1e4
    return x, y


def clipped():
    x, y = noise()
    x, y = np.clip(x, -0.5, 0.5), y.copy()
    x[50:350], y[250:500] = 0.5, 0.0
    return x, y


def clipped_steps():
    return tuple(np.rint(100 * series) for series in clipped())


def beats():
    """Long quiet stretches between tall narrow waves, so that distances come in clusters."""
    own, other = noise()
    time = np.arange(SAMPLES)
    breath = np.sin(time / 17) + 0.01 * other
    return (1 + 0.2 * breath) * np.exp(-((time % 32 - 16.0) ** 2)) + 1e-3 * own, breath


def two_levels():
    return tuple((series > 0).astype(float) for series in noise())


def steps():
    return tuple(np.rint(2 * series) * 0.005 + 1000 for series in noise())


def lone_step():
    """In rows of the one segment that differs, every partner is equally far: R = Rs."""
    x, _ = noise()
    return x, np.append(np.zeros(SAMPLES - 1), 0.3)


def segments_of(x, y, length=5, starts=None):
    starts = np.arange(len(x) - length + 1) if starts is None else starts
    return cut_segments(x, y, starts, length)


def distances(series):
    series = series.astype(float)
    return np.sqrt(((series[:, None] - series[None]) ** 2).mean(axis=2))


def nearest_first(series, ring_window):
    rows = np.arange(len(series))
    apart = np.abs(rows[:, None] - rows)
    barred = np.minimum(apart, len(series) - apart) <= ring_window
    return np.argsort(np.where(barred, np.inf, distances(series)), axis=1, kind="stable")


def everything(engine, segments, depth=40):
    """All of an engine's answers, as a flat list of arrays."""
    rows = np.arange(len(segments))
    sums = engine.sum_rows(segments, rows, theiler=3, depth=depth, m_depth=10)
    partners = engine.list_partners(segments.x, rows, np.arange(depth), ring_window=3)
    return [sums.vectors, sums.m_terms, sums.m_rows, partners]
