"""The engine's sums, block by block within a budget of device memory.

Each puts its data on the device once and fetches its answer once. In between, the host sends
only the number of a block's first row.
"""

import math

import jax
import numpy as np

from cdvec.method.engines.base import LagBaseline, RowSums, Segments
from cdvec.method.engines.jax import kernels
from cdvec.method.engines.jax.budget import Budget
from cdvec.method.engines.jax.shapes import padded, padded_depth, round_up
from cdvec.model.arrays import Floats, Floats32, Ints
from cdvec.model.progress import Progress


def sum_rows(
    budget: Budget, segments: Segments, plan: Ints, depth: int, m_depth: int, progress: Progress
) -> RowSums:
    """`plan` has a row and its barred range to a line."""
    x, y = budget.put_series(segments.x), budget.put_series(segments.y)
    length, width = x.columns.shape
    block = budget.block_rows(x)
    lines = budget.put_padded(plan, round_up(max(width, len(plan)), block))
    ranks = padded_depth(depth, width)
    m_shape = (2, min(padded("k1", m_depth), ranks))
    zeros = np.zeros((2, ranks)), np.zeros(m_shape), np.zeros(m_shape, np.int64)

    def step(totals: kernels.DeviceTotals, first: jax.Array) -> kernels.DeviceTotals:
        return kernels.add_rows(totals, x, y, lines, first, block)

    totals = budget.run(
        step, kernels.DeviceTotals(*map(budget.put, zeros)), len(plan), block, progress
    )
    vectors, terms, counts = map(np.array, jax.device_get(totals))
    rms = vectors[:, :depth] / math.sqrt(length)
    return RowSums(len(plan), rms, terms[:, :m_depth], counts[:, :m_depth])


def sum_shifted(
    budget: Budget,
    segments: Segments,
    shifts: Ints,
    ring_window: int,
    depth: int,
    baseline: LagBaseline,
    progress: Progress,
) -> Floats:
    pair = budget.put_series(segments.x), budget.put_series(segments.y)
    (length, width), count = pair[0].columns.shape, len(segments)
    ranks = padded_depth(depth, width)
    turns = budget.put_padded(shifts, padded("shifts", len(shifts)))
    table_rows = math.ceil(width / math.ceil(4 * width * ranks / (budget.memory / 2)))
    table_starts = range(0, count, table_rows)
    sums = []
    for direction, by_lag in enumerate((baseline.y, baseline.x)):
        usual = np.zeros(padded("lags", len(by_lag)), np.float32)
        usual[: len(by_lag)] = by_lag * math.sqrt(length)
        places = budget.put_padded(baseline.places, width)
        driven = pair[direction]
        driver = kernels.DeviceDriver(pair[1 - direction], places, budget.put(usual))
        totals = budget.put(np.zeros((len(turns), ranks)))
        for index, start in enumerate(table_starts):
            part = progress.step(direction, 2).step(index, len(table_starts))
            rows = np.arange(start, min(start + table_rows, count))
            shape = (table_rows, ranks)
            table = _partners(budget, driven, rows, ring_window, shape, part.part(0, 0.5))
            totals = _read(budget, totals, driver, count, turns, table, rows, part.part(0.5, 1))
            del table
        sums.append(jax.device_get(totals)[: len(shifts), :depth])
    return np.array(sums) / math.sqrt(length)


def sum_by_lag(budget: Budget, series: Floats32, places: Ints, progress: Progress) -> Floats:
    placed, lags = budget.put_series(series), int(places[-1]) + 1
    length, width = placed.columns.shape
    block, timeline = budget.block_rows(placed), budget.put_padded(places, width)

    def step(totals: jax.Array, first: jax.Array) -> jax.Array:
        return kernels.add_by_lag(totals, placed, timeline, first, block)

    zeros = budget.put(np.zeros(padded("lags", lags)))
    totals = budget.run(step, zeros, len(series), block, progress)
    return jax.device_get(totals)[:lags] / math.sqrt(length)


def nearest_partners(budget: Budget, series: Floats32, rows: Ints, progress: Progress) -> Ints:
    placed = budget.put_series(series)
    shape = (max(placed.columns.shape[1], len(rows)), 1)
    table = _partners(budget, placed, rows, 0, shape, progress)
    return np.array(jax.device_get(table)[: len(rows), 0], np.int64)


def _partners(
    budget: Budget,
    series: kernels.Series,
    rows: Ints,
    ring_window: int,
    shape: tuple[int, int],
    progress: Progress,
) -> jax.Array:
    """A table of at least the given shape that starts with the rows' nearest partners."""
    block = budget.block_rows(series)
    lines = budget.put_padded(rows, round_up(shape[0], block))
    window = budget.put(np.int32(ring_window))

    def step(table: jax.Array, first: jax.Array) -> jax.Array:
        return kernels.list_partners(table, series, lines, window, first, block)

    empty = jax.lax.broadcast(budget.put(np.int32(0)), (len(lines), shape[1]))
    return budget.run(step, empty, len(rows), block, progress)


def _read(
    budget: Budget,
    totals: jax.Array,
    driver: kernels.DeviceDriver,
    count: int,
    shifts: jax.Array,
    table: jax.Array,
    table_rows: Ints,
    progress: Progress,
) -> jax.Array:
    block = budget.block_rows(driver.series, totals.size)
    span = budget.put(np.array([table_rows[0], table_rows[-1] + 1], np.int32))

    def step(totals: jax.Array, first: jax.Array) -> jax.Array:
        return kernels.add_shifted(totals, driver, shifts, table, span, first, block)

    return budget.run(step, totals, count, block, progress)
