"""How long an analysis will take, roughly, so that a long one can say so first."""

import math
import os
from dataclasses import dataclass

from cdvec import wording

LONG_RUN_S = 180
COMFORTABLE_RUN_S = 30
# Seconds of one core, rounded up from the benchmarks, since laptops are slower.
PER_PAIR = 1.2e-8
PER_PAIR_AND_SAMPLE = 2.5e-10
PER_SHIFTED_ENTRY = 2.5e-9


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


def long_run(
    segments: int, segment_length: int, decimation: int, shifted_entries: int
) -> LongRun | None:
    """None for a run that needs no warning. `shifted_entries` is surrogates times k2."""
    # More cores than this are mostly slow or shared ones.
    cores = min(os.cpu_count() or 1, 4)

    def seconds(count: float) -> float:
        pairs = count**2 * (PER_PAIR + PER_PAIR_AND_SAMPLE * segment_length)
        return (pairs + count * shifted_entries * PER_SHIFTED_ENTRY) / cores

    if seconds(segments) < LONG_RUN_S:
        return None
    factor = math.ceil(math.sqrt(seconds(segments) / COMFORTABLE_RUN_S))
    while seconds(segments / factor) > COMFORTABLE_RUN_S:
        factor += 1
    return LongRun(segments, seconds(segments), decimation * factor)
