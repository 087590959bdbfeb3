"""The CPU engine: it lays out the data, sizes the blocks and runs the kernels."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from cdvec.method.engines.base import LagBaseline, RowSums, Segments
from cdvec.method.engines.blocks import blocks_of, run_blocks
from cdvec.method.engines.cpu import kernels, shifting
from cdvec.method.engines.cpu.distances import BATCH, tile
from cdvec.method.engines.cpu.lanes import LANES
from cdvec.method.engines.cpu.pool import default_threads
from cdvec.method.engines.cpu.workspace import (
    BYTES_PER_SEGMENT,
    Scratch,
    Unsigned32,
    workspace_for,
)
from cdvec.method.engines.requests import (
    barred_ranges,
    check_depth,
    checked_baseline,
    checked_places,
    checked_rows,
)
from cdvec.model.arrays import Floats, Floats32, Ints
from cdvec.model.progress import SILENT, Progress
from cdvec.model.wording import counted

_BLOCK_NANOSECONDS = 30e6
_FEWEST_BLOCK_ROWS = 4
_BLOCKS_PER_THREAD = 16
_WORKSPACE_BYTES = 400e6

Work = Callable[[slice, Scratch, list[Ints]], None]


@dataclass(frozen=True)
class CpuEngine:
    """No field changes a result."""

    threads: int = field(default_factory=default_threads)
    block_rows: int | None = None
    """Rows to a block; by default, some milliseconds' worth."""
    table_bytes: float = 600e6
    """The shift test takes several passes when its table of partners would be larger."""

    @property
    def name(self) -> str:
        return "cpu"

    @property
    def device(self) -> str:
        return f"CPU, {counted(self.threads, 'thread')}"

    @property
    def notices(self) -> tuple[str, ...]:
        return ()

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
        # A term of M is at most 1, and in the worst case about as low as −n.
        bits = 62 - max(count, len(rows)).bit_length()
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

    def sum_shifted(
        self,
        segments: Segments,
        shifts: Ints,
        *,
        ring_window: int,
        depth: int,
        baseline: LagBaseline | None = None,
        progress: Progress = SILENT,
    ) -> Floats:
        count = len(segments)
        check_depth(depth, count - 1 - 2 * ring_window)
        shifts, usual = np.array(shifts, np.int64) % count, checked_baseline(baseline, count)
        passes = np.array_split(np.arange(count), math.ceil(4 * count * depth / self.table_bytes))
        ranking = _ranking_cost(segments.x, depth)
        reading = _reading_cost(segments.x, depth, shifts)
        share = ranking / (ranking + reading)
        sums = np.zeros((2, len(shifts), depth))
        directions = ((segments.x, segments.y, usual.y), (segments.y, segments.x, usual.x))
        for direction, (driven, series, by_lag) in enumerate(directions):
            driver = _driver(series, usual.places, by_lag, progress.step(direction, 2))
            total = np.zeros((len(shifts), depth), np.int64)
            for index, rows in enumerate(passes):
                step = progress.step(direction, 2).step(index, len(passes))
                table = self._partners(driven, rows, ring_window, depth, step.part(0, share))
                total += self._read(
                    driver, shifts, table, int(rows[0]), reading, step.part(share, 1)
                )
                del table
            sums[direction] = total / (driver.units * math.sqrt(series.shape[1]))
        return sums

    def sum_by_lag(self, series: Floats32, places: Ints, progress: Progress = SILENT) -> Floats:
        count, length = series.shape
        timeline = shifting.timeline_of(checked_places(places, count))
        tiles, rows, units = (
            tile(series, progress),
            np.arange(count),
            _units(series, 62 - count.bit_length()),
        )

        def work(block: slice, space: Scratch, sums: list[Ints]) -> None:
            shifting.add_by_lag(tiles, timeline, rows[block], units, space, sums[0])

        shapes = [(int(places[-1]) + 1,)]
        (sums,) = self._run(work, tiles, count, _ranking_cost(series, 1), shapes, progress)
        return sums / (units * math.sqrt(length))

    def nearest_partners(self, series: Floats32, rows: Ints, progress: Progress = SILENT) -> Ints:
        check_depth(1, len(series) - 1)
        table = self._partners(series, checked_rows(rows, len(series)), 0, 1, progress)
        return table[:, 0].astype(np.int64)

    def _partners(
        self, series: Floats32, rows: Ints, ring_window: int, depth: int, progress: Progress
    ) -> Unsigned32:
        tiles, table = tile(series, progress), np.empty((len(rows), depth), np.uint32)

        def work(block: slice, space: Scratch, _: list[Ints]) -> None:
            window = int(ring_window)
            kernels.list_partners(tiles, len(series), rows[block], window, space, table[block])

        self._run(work, tiles, len(rows), _ranking_cost(series, depth), [], progress)
        return table

    def _read(
        self,
        driver: shifting.Driver,
        shifts: Ints,
        table: Unsigned32,
        table_start: int,
        row_cost: float,
        progress: Progress,
    ) -> Ints:
        rows = _in_step_with(shifts, len(driver.timeline.places))

        def work(block: slice, space: Scratch, sums: list[Ints]) -> None:
            shifting.add_shifted(driver, rows[block], shifts, table, table_start, space, sums[0])

        shapes = [(len(shifts), table.shape[1])]
        return self._run(work, driver.tiles, len(rows), row_cost, shapes, progress)[0]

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
    """The power of two that keeps every root of summed squares within `bits` bits."""
    longest = (float(series.max()) - float(series.min())) * math.sqrt(series.shape[1])
    return 2.0 ** (bits - math.frexp(1.01 * longest)[1])


def _driver(series: Floats32, places: Ints, by_lag: Floats, progress: Progress) -> shifting.Driver:
    units = _units(series, 30)
    baseline = np.concatenate([by_lag[:0:-1], by_lag]) * (units * math.sqrt(series.shape[1]))
    timeline = shifting.timeline_of(places)
    return shifting.Driver(tile(series, progress), timeline, units, baseline.astype(np.float32))


def _in_step_with(shifts: Ints, count: int) -> Ints:
    """All rows, ordered so that neighbours lie an even shift apart.

    Such rows read nearly the same entries of the partner table, which then stay in the cache.
    """
    spacing = np.ptp(shifts) / (len(shifts) - 1) if len(shifts) > 1 else 0
    return np.argsort(np.arange(count) % max(spacing, 1), kind="stable").astype(np.int64)


def _ranking_cost(series: Floats32, depth: int) -> float:
    """Roughly, the nanoseconds to rank one row."""
    return 0.025 * series.size + 0.2 * len(series) + 5 * depth + 500


def _reading_cost(series: Floats32, depth: int, shifts: Ints) -> float:
    """Roughly, the nanoseconds to read one row for every shift."""
    return 0.025 * series.size + 0.2 * len(series) + 0.4 * depth * len(shifts)
