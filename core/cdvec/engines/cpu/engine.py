"""The CPU engine."""

import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from cdvec.engines.base import RowSums, Segments
from cdvec.engines.cpu import kernels
from cdvec.progress import SILENT


def _squares(columns, rows):
    out = np.empty((len(rows), columns.shape[1]), np.float32)
    kernels.squared_distances(columns, rows, out)
    return out


def _ranked(squares, low, high, depth):
    keys = np.empty(squares.shape, np.int64)
    kernels.pack(squares.view(np.int32), low, high, keys)
    if depth < keys.shape[1] // 2:
        keys.partition(depth, axis=1)
        keys = keys[:, :depth]
    keys.sort(axis=1)
    return keys[:, :depth] & 0xFFFFFFFF


class CpuEngine:
    name = "cpu"
    notices: tuple[str, ...] = ()

    def __init__(self, threads=None):
        self.threads = threads or int(os.environ.get("CDVEC_THREADS") or os.cpu_count() or 1)
        self.device = f"CPU, {self.threads} threads"

    def _map(self, work, rows, n, progress):
        size = max(1, min(64, 500_000 // n))
        blocks = [
            np.ascontiguousarray(rows[i : i + size], np.int64) for i in range(0, len(rows), size)
        ]
        progress.update(0)
        with ThreadPoolExecutor(self.threads) as pool:
            for first in range(0, len(blocks), 4 * self.threads):
                yield from pool.map(work, blocks[first : first + 4 * self.threads])
                progress.update((first + 4 * self.threads) / len(blocks))

    def warm_up(self):
        x = np.arange(16, dtype=np.float32).reshape(8, 2)
        self.sum_shifted(Segments(x, x, np.arange(8)), np.arange(2), ring_window=0, depth=2)

    def sum_rows(self, segments, rows, *, theiler, depth, m_depth, progress=SILENT):
        columns = [np.ascontiguousarray(s.T) for s in (segments.x, segments.y)]
        starts, n = segments.starts, len(segments)
        factors = np.array([segments.y_scale, segments.x_scale]) / np.sqrt(len(columns[0]))
        ranks = np.arange(1, m_depth + 1)

        def work(block):
            low = np.searchsorted(starts, starts[block] - theiler)
            high = np.searchsorted(starts, starts[block] + theiler, "right")
            squares = [_squares(c, block) for c in columns]
            orders = [_ranked(s, low, high, depth) for s in squares]
            vectors, terms, counts = [], [], []
            for d in range(2):
                driver = np.sqrt(squares[1 - d])
                for r in range(len(block)):
                    driver[r, low[r] : high[r]] = 0
                read = np.take_along_axis(driver, orders[d], 1)
                own = np.take_along_axis(driver, orders[1 - d][:, :m_depth], 1)
                mean = (driver.sum(1, dtype=float) / (n - high + low))[:, None]
                gap = mean - own.cumsum(1, dtype=float) / ranks
                kept = gap > 1e-9 * mean
                gain = mean - read[:, :m_depth].cumsum(1, dtype=float) / ranks
                terms.append(np.divide(gain, gap, out=np.zeros_like(gap), where=kept).sum(0))
                counts.append(kept.sum(0))
                vectors.append(read.sum(0, dtype=float) * factors[d])
            return RowSums(len(block), np.array(vectors), np.array(terms), np.array(counts))

        total = RowSums(
            0, np.zeros((2, depth)), np.zeros((2, m_depth)), np.zeros((2, m_depth), np.int64)
        )
        return sum(self._map(work, rows, n, progress), total)

    def sum_shifted(self, segments, shifts, *, ring_window, depth, progress=SILENT):
        columns = [np.ascontiguousarray(s.T) for s in (segments.x, segments.y)]
        n = len(segments)
        shifts = np.asarray(shifts, np.int64) % n
        factors = np.array([segments.y_scale, segments.x_scale]) / np.sqrt(len(columns[0]))
        out = np.zeros((2, len(shifts), depth))
        for d in range(2):

            def rank(block, d=d):
                squares = _squares(columns[d], block)
                return _ranked(squares, block - ring_window, block + ring_window + 1, depth).astype(
                    np.uint32
                )

            table = np.concatenate(list(self._map(rank, np.arange(n), n, progress.step(2 * d, 4))))

            def gather(block, d=d, table=table):
                sums = np.zeros((len(shifts), depth))
                kernels.add_shifted(
                    np.sqrt(_squares(columns[1 - d], block)), block, shifts, table, sums
                )
                return sums

            out[d] = (
                sum(self._map(gather, np.arange(n), n, progress.step(2 * d + 1, 4))) * factors[d]
            )
        return out

    def nearest_partners(self, series, rows, progress=SILENT):
        columns = np.ascontiguousarray(series.T)

        def work(block):
            squares = _squares(columns, block)
            squares[np.arange(len(block)), block] = np.inf
            return squares.argmin(1)

        return np.concatenate(
            [np.empty(0, np.int64), *self._map(work, rows, len(series), progress)]
        )
