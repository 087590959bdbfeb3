"""The CPU engine: it lays out the data, sizes the blocks and runs the kernels."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from cdvec.method.engines.base import RowSums, Segments
from cdvec.method.engines.blocks import blocks_of, run_blocks
from cdvec.method.engines.cpu import kernels
from cdvec.method.engines.cpu.distances import BATCH, tile
from cdvec.method.engines.cpu.lanes import LANES
from cdvec.method.engines.cpu.pool import default_threads
from cdvec.method.engines.cpu.workspace import (
    BYTES_PER_SEGMENT,
    Scratch,
    workspace_for,
)
from cdvec.method.engines.requests import (
    barred_ranges,
    check_depth,
    checked_rows,
    depth_of,
)
from cdvec.model.arrays import Floats32, Ints
from cdvec.model.progress import SILENT, Progress
from cdvec.model.wording import counted

_BLOCK_NANOSECONDS = 30e6
_FEWEST_BLOCK_ROWS = 4
_BLOCKS_PER_THREAD = 16
_WORKSPACE_BYTES = 400e6

Work = Callable[[slice, Scratch, list[Ints]], None]


@dataclass(frozen=True)
class CpuEngine:
    """Runs the numba kernels on a pool of threads. No field changes a result."""

    threads: int = field(default_factory=default_threads)
    block_rows: int | None = None
    """The rows in a block; by default, as many as take about 30 ms."""
    notices: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return "cpu"

    @property
    def device(self) -> str:
        return f"CPU, {counted(self.threads, 'thread')}"

    def sum_rows(
        self,
        segments: Segments,
        rows: Ints,
        *,
        theiler: int,
        depth: int,
        m_depth: int,
        progress: Progress = SILENT,
    ) -> RowSums:
        count = len(segments)
        rows = checked_rows(rows, count)
        barred = barred_ranges(segments, rows, theiler, depth)
        check_depth(m_depth, depth)
        tiles = (tile(segments.x, progress), tile(segments.y, progress))
        # The sums must fit in int64. A term of M can be as low as −n, so it gets fewer bits.
        bits = min(62 - max(count, len(rows)).bit_length(), kernels.MOST_BITS)
        units = np.array(
            [_units(segments.x, bits), _units(segments.y, bits), 2.0 ** (bits - count.bit_length())]
        )

        def work(block: slice, space: Scratch, sums: list[Ints]) -> None:
            totals = kernels.Totals(*sums)
            kernels.add_rows(tiles, count, rows[block], barred[block], units, space, totals)

        cost = 2 * _ranking_cost(segments.x, depth)
        shapes = [(2, depth), (2, m_depth), (2, m_depth)]
        vectors, terms, counts = self._run(work, tiles[0], len(rows), cost, shapes, progress)
        to_rms = units[[1, 0], None] * math.sqrt(segments.x.shape[1])
        return RowSums(len(rows), vectors / to_rms, terms / units[2], counts)

    def list_partners(
        self,
        series: Floats32,
        rows: Ints,
        ranks: Ints,
        *,
        ring_window: int = 0,
        progress: Progress = SILENT,
    ) -> Ints:
        count, rows = len(series), checked_rows(rows, len(series))
        depth = depth_of(ranks, count, ring_window)
        tiles, table = tile(series, progress), np.empty((len(rows), len(ranks)), np.int64)

        def work(block: slice, space: Scratch, _: list[Ints]) -> None:
            nearest = np.empty((len(rows[block]), depth), np.uint32)
            kernels.list_partners(tiles, count, rows[block], int(ring_window), space, nearest)
            table[block] = nearest[:, ranks]

        self._run(work, tiles, len(rows), _ranking_cost(series, depth), [], progress)
        return table

    def _run(
        self,
        work: Work,
        tiles: Floats32,
        rows: int,
        row_cost: float,
        shapes: Sequence[tuple[int, ...]],
        progress: Progress,
    ) -> list[Ints]:
        """Run `work` over all rows, and add up the threads' sums, which have the given shapes."""
        wanted = min(_BLOCK_NANOSECONDS / row_cost, rows / (self.threads * _BLOCKS_PER_THREAD))
        size = self.block_rows or max(int(wanted) // BATCH * BATCH, _FEWEST_BLOCK_ROWS)
        blocks = blocks_of(rows, size)
        each = BYTES_PER_SEGMENT * LANES * len(tiles) + 8 * sum(map(math.prod, shapes))
        threads = min(self.threads, max(len(blocks), 1), max(int(_WORKSPACE_BYTES / each), 2))
        states = [
            (workspace_for(tiles), [np.zeros(shape, np.int64) for shape in shapes])
            for _ in range(threads)
        ]
        run_blocks(blocks, lambda block, state: work(block, *state), states, progress)
        return [np.sum(parts, axis=0) for parts in zip(*(sums for _, sums in states), strict=True)]


def _units(series: Floats32, bits: int) -> float:
    """Choose the power of two by which any distance becomes a whole number of `bits` bits."""
    longest = (float(series.max()) - float(series.min())) * math.sqrt(series.shape[1])
    return 2.0 ** (bits - math.frexp(1.01 * longest)[1])


def _ranking_cost(series: Floats32, depth: int) -> float:
    """Estimate the nanoseconds that it takes to rank one row."""
    return 0.025 * series.size + 0.2 * len(series) + 5 * depth + 500
