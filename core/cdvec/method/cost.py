"""How long an analysis will take, roughly, so that a long one can say so first."""

import math
import os
from dataclasses import dataclass

from cdvec.model import wording

LONG_RUN_S = 90
COMFORTABLE_RUN_S = 30
# Seconds of one core, fitted to benchmarks.engine_scaling.
PER_PAIR = 4e-9
PER_PAIR_AND_SAMPLE = 1e-10
PER_SORTED_PAIR = 1.8e-8


@dataclass(frozen=True)
class LongRun:
    segments: int
    seconds: float
    decimation: int
    """One that brings the run down to about half a minute."""

    @property
    def notice(self) -> str:
        return (
            f"Comparing {self.segments} segments may take about {wording.duration(self.seconds)}. "
            f"A decimation of {self.decimation} would bring that under a minute."
        )


def long_run(segments: int, segment_length: int, decimation: int, *, whole: bool) -> LongRun | None:
    """Estimate the time of the vectors, which outweighs the rest; None if it needs no warning."""
    # More cores than this are mostly slow or shared ones.
    cores = min(os.cpu_count() or 1, 4)
    per_pair = PER_PAIR + PER_PAIR_AND_SAMPLE * segment_length + whole * PER_SORTED_PAIR

    def seconds(count: float) -> float:
        return count**2 * per_pair / cores

    if seconds(segments) < LONG_RUN_S:
        return None
    factor = math.ceil(math.sqrt(seconds(segments) / COMFORTABLE_RUN_S))
    while seconds(segments / factor) > COMFORTABLE_RUN_S:
        factor += 1
    return LongRun(segments, seconds(segments), decimation * factor)
