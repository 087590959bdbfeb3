"""The engine's sums, block by block within a budget of device memory.

Each puts its data on the device once and fetches its answer once. In between, the host sends
only the number of a block's first row.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import permutations
from typing import Any, TypeVar

import jax
import numpy as np
from numpy.typing import NDArray

from cdvec.arrays import Floats, Floats32, Ints
from cdvec.engines.base import RowSums, Segments
from cdvec.engines.blocks import blocks_of, run_blocks
from cdvec.engines.jax import kernels
from cdvec.engines.jax.shapes import padded, padded_depth, power_of_two_within, round_up
from cdvec.progress import Progress

State = TypeVar("State")

BYTES_PER_PAIR = 80
"""An upper bound on what a step holds at once for each entry of its block."""


@dataclass(frozen=True)
class Budget:
    device: Any
    memory: float
    """Bytes: half for a block, half for the table of partners."""
    most_pairs: float
    """Keeps a block short enough for progress and cancel."""

    def block_rows(self, series: kernels.Series, reads_per_row: int = 0) -> int:
        length, width = series.columns.shape
        # Long segments and many reads take time that the row's width does not show.
        effort = width * (1 + length / 200) + reads_per_row / 20
        rows = min(self.memory / 2 / (BYTES_PER_PAIR * width), self.most_pairs / effort, width)
        return power_of_two_within(rows)

    def put(self, values: NDArray[Any] | np.generic) -> jax.Array:
        return jax.device_put(values, self.device)

    def put_padded(self, values: Ints, size: int) -> jax.Array:
        """As int32, with −1 in the added entries."""
        result = np.full((size, *values.shape[1:]), -1, np.int32)
        result[: len(values)] = values
        return self.put(result)

    def put_series(self, series: Floats32) -> kernels.Series:
        columns = np.zeros((series.shape[1], padded("segments", len(series))), np.float32)
        columns[:, : len(series)] = series.T
        return kernels.Series(self.put(columns), self.put(np.int32(len(series))))

    def run(
        self,
        step: Callable[[State, jax.Array], State],
        state: State,
        rows: int,
        block: int,
        progress: Progress,
    ) -> State:
        """Step through the blocks in a thread, so that not even a compilation holds up cancel."""

        def advance(part: slice, _: None) -> None:
            nonlocal state
            with jax.enable_x64(True):
                state = jax.block_until_ready(step(state, self.put(np.int32(part.start))))

        run_blocks(blocks_of(rows, block), advance, [None], progress)
        return state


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

    def step(totals: kernels.Totals, first: jax.Array) -> kernels.Totals:
        return kernels.add_rows(totals, x, y, lines, first, block)

    totals = budget.run(step, kernels.Totals(*map(budget.put, zeros)), len(plan), block, progress)
    vectors, terms, counts = map(np.array, jax.device_get(totals))
    rms = vectors[:, :depth] / math.sqrt(length)
    return RowSums(len(plan), rms, terms[:, :m_depth], counts[:, :m_depth])


def sum_shifted(
    budget: Budget,
    segments: Segments,
    shifts: Ints,
    ring_window: int,
    depth: int,
    progress: Progress,
) -> Floats:
    pair = budget.put_series(segments.x), budget.put_series(segments.y)
    (length, width), count = pair[0].columns.shape, len(segments)
    ranks = padded_depth(depth, width)
    turns = budget.put_padded(shifts, padded("shifts", len(shifts)))
    table_rows = math.ceil(width / math.ceil(4 * width * ranks / (budget.memory / 2)))
    table_starts = range(0, count, table_rows)
    sums = []
    for direction, (driven, driver) in enumerate(permutations(pair)):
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

    empty = budget.put(np.zeros((len(lines), shape[1]), np.int32))
    return budget.run(step, empty, len(rows), block, progress)


def _read(
    budget: Budget,
    totals: jax.Array,
    driver: kernels.Series,
    count: int,
    shifts: jax.Array,
    table: jax.Array,
    table_rows: Ints,
    progress: Progress,
) -> jax.Array:
    block = budget.block_rows(driver, totals.size)
    span = budget.put(np.array([table_rows[0], table_rows[-1] + 1], np.int32))

    def step(totals: jax.Array, first: jax.Array) -> jax.Array:
        return kernels.add_shifted(totals, driver, shifts, table, span, first, block)

    return budget.run(step, totals, count, block, progress)
