"""How long an exact analysis will take, roughly, so that a long one can say so first."""

import os
from collections.abc import Iterable

from cdvec.model import wording

# Seconds of one core, rounded up from benchmarks.engine_speed.
PER_PAIR = 2e-9
PER_PAIR_AND_SAMPLE = 1e-10
PER_SORTED_PAIR = 1.8e-8
# Also for one core, so that every computer calls the same recordings long.
LONG_RUN_S = 40
# More cores than this are mostly slow or shared ones.
MOST_CORES = 4

Workload = tuple[int, int]
"""A number of segments, and their length."""


def long_run_seconds(
    whole: Iterable[Workload] = (), to_k2: Iterable[Workload] = ()
) -> float | None:
    """Estimate the time of exact vectors, which outweighs the rest; None if it is not long."""
    seconds = sum(
        count**2 * (PER_PAIR + PER_PAIR_AND_SAMPLE * length + sorting)
        for sizes, sorting in ((whole, PER_SORTED_PAIR), (to_k2, 0))
        for count, length in sizes
    )
    return seconds / min(os.cpu_count() or 1, MOST_CORES) if seconds > LONG_RUN_S else None


def long_run_notice(seconds: float) -> str:
    return f"The exact analysis may take about {wording.duration(float(f'{seconds:.2g}'))}."


def quick_notice(seconds: float | None) -> str:
    """Explain a quick result, with the time of the exact one if that is long."""
    text = "To save time, c and M come from a sample of the rows, and are right to about 0.01."
    return f"{text} {long_run_notice(seconds)}" if seconds else text
