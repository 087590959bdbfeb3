"""The JAX engine: it fits the work to its device, and halves it when memory runs out."""

from collections.abc import Callable
from typing import Any, TypeVar

import jax
import numpy as np

from cdvec.method.engines.base import RowSums, Segments
from cdvec.method.engines.gpu import first_line
from cdvec.method.engines.jax import sums
from cdvec.method.engines.jax.budget import Budget
from cdvec.method.engines.jax.cache import keep_compiled_code
from cdvec.method.engines.jax.shapes import power_of_two_within
from cdvec.method.engines.requests import (
    barred_ranges,
    check_depth,
    checked_rows,
    depth_of,
)
from cdvec.model.arrays import Floats32, Ints
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress

Computed = TypeVar("Computed")

_HOST_MEMORY = 2**30
_LEAST_MEMORY = 2**22
_MOST_PAIRS_ON_CPU = 2**20
_MOST_PAIRS_ON_GPU = 2**26


class JaxEngine:
    name = "jax"
    notices: tuple[str, ...] = ()

    def __init__(self, device: Any, memory: float | None = None) -> None:
        """`memory` is in bytes; by default, up to half of what the device has."""
        keep_compiled_code()
        on_cpu = device.platform == "cpu"
        self.device = "CPU" if on_cpu else f"GPU, {device.device_kind}"
        limit = (device.memory_stats() or {}).get("bytes_limit")
        memory = memory or (power_of_two_within(limit / 2) if limit else _HOST_MEMORY)
        most_pairs = _MOST_PAIRS_ON_CPU if on_cpu else _MOST_PAIRS_ON_GPU
        self._budget = Budget(device, memory, most_pairs)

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
        rows = checked_rows(rows, len(segments))
        plan = np.column_stack([rows, barred_ranges(segments, rows, theiler, depth)])
        check_depth(m_depth, depth)
        return self._fit(lambda b: sums.sum_rows(b, segments, plan, depth, m_depth, progress))

    def list_partners(
        self,
        series: Floats32,
        rows: Ints,
        ranks: Ints,
        *,
        ring_window: int = 0,
        progress: Progress = SILENT,
    ) -> Ints:
        rows, depth = checked_rows(rows, len(series)), depth_of(ranks, len(series), ring_window)
        table = self._fit(lambda b: sums.nearest(b, series, rows, ring_window, depth, progress))
        return table[:, ranks].astype(np.int64)

    def _fit(self, work: Callable[[Budget], Computed]) -> Computed:
        """Do the work, halving its blocks for as long as the device runs out of memory."""
        while True:
            budget = self._budget
            try:
                with jax.enable_x64(True):
                    return work(budget)
            except jax.errors.JaxRuntimeError as error:
                if "RESOURCE_EXHAUSTED" not in str(error) or budget.memory <= _LEAST_MEMORY:
                    raise CdvecError(
                        f"The JAX engine failed ({first_line(error)}). Choose the engine “cpu”."
                    ) from error
                self._budget = Budget(budget.device, budget.memory / 2, budget.most_pairs / 2)
