"""A device and how much of it may be used: sizing blocks, sending data and running steps."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import jax
import numpy as np
from numpy.typing import NDArray

from cdvec.method.engines.blocks import blocks_of, run_blocks
from cdvec.method.engines.jax import kernels
from cdvec.method.engines.jax.shapes import padded, power_of_two_within
from cdvec.model.arrays import Floats32, Ints
from cdvec.model.progress import Progress

Carried = TypeVar("Carried")

BYTES_PER_PAIR = 80
"""An upper bound on what a step holds at once for each entry of its block."""


@dataclass(frozen=True)
class Budget:
    device: Any
    memory: float
    """In bytes. A block gets half, and the rest is left for the series and the results."""
    most_pairs: float
    """Keeps a block short enough for progress and cancel."""

    def block_rows(self, series: kernels.Series) -> int:
        length, width = series.columns.shape
        # The time of a row also grows with the segments' length.
        effort = width * (1 + length / 200)
        rows = min(self.memory / 2 / (BYTES_PER_PAIR * width), self.most_pairs / effort, width)
        return power_of_two_within(rows)

    def put(self, values: NDArray[Any] | np.generic) -> jax.Array:
        return jax.device_put(values, self.device)

    def put_padded(self, values: Ints, size: int) -> jax.Array:
        """Send whole numbers to the device as int32, padded with −1."""
        result = np.full((size, *values.shape[1:]), -1, np.int32)
        result[: len(values)] = values
        return self.put(result)

    def put_series(self, series: Floats32) -> kernels.Series:
        columns = np.zeros((series.shape[1], padded("segments", len(series))), np.float32)
        columns[:, : len(series)] = series.T
        return kernels.Series(self.put(columns), self.put(np.int32(len(series))))

    def run(
        self,
        step: Callable[[Carried, jax.Array], Carried],
        state: Carried,
        rows: int,
        block: int,
        progress: Progress,
    ) -> Carried:
        """Step through the blocks in a thread, so that Cancel works even during a compilation."""

        def advance(part: slice, _: None) -> None:
            nonlocal state
            with jax.enable_x64(True):
                state = jax.block_until_ready(step(state, self.put(np.int32(part.start))))

        run_blocks(blocks_of(rows, block), advance, [None], progress)
        return state
