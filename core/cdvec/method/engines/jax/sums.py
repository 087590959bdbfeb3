"""The engine's sums, block by block within a budget of device memory.

Each function puts its data on the device once and fetches its answer once. In between, the host
sends only the number of a block's first row.
"""

import math

import jax
import numpy as np

from cdvec.method.engines.base import RowSums, Segments
from cdvec.method.engines.jax import kernels
from cdvec.method.engines.jax.budget import Budget
from cdvec.method.engines.jax.shapes import padded, padded_depth, round_up
from cdvec.model.arrays import Floats32, Ints
from cdvec.model.progress import Progress


def sum_rows(
    budget: Budget, segments: Segments, plan: Ints, depth: int, m_depth: int, progress: Progress
) -> RowSums:
    """Sum rows both ways. Each line of `plan` is a row and its barred range."""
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


def nearest(
    budget: Budget, series: Floats32, rows: Ints, ring_window: int, depth: int, progress: Progress
) -> Ints:
    """List the rows' `depth` nearest partners."""
    placed = budget.put_series(series)
    block = budget.block_rows(placed)
    lines = budget.put_padded(rows, round_up(padded("rows", len(rows)), block))
    window = budget.put(np.int32(ring_window))

    def step(table: jax.Array, first: jax.Array) -> jax.Array:
        return kernels.list_partners(table, placed, lines, window, first, block)

    shape = (len(lines), padded_depth(depth, placed.columns.shape[1]))
    empty = jax.lax.broadcast(budget.put(np.int32(0)), shape)
    table = budget.run(step, empty, len(rows), block, progress)
    return np.asarray(jax.device_get(table))[: len(rows), :depth]
