"""How long an exact analysis will take, roughly, so that a long one can say so first."""

import os

from cdvec.model import wording
from cdvec.model.presets import HEART_PERIOD

# Seconds of one core, fitted to benchmarks.engine_scaling.
PER_PAIR = 2e-9
PER_PAIR_AND_SAMPLE = 1e-10
PER_SORTED_PAIR = 1.8e-8
# Also for one core, so that every computer calls the same recordings long.
LONG_RUN_S = 40
# More cores than this are mostly slow or shared ones.
MOST_CORES = 4


def long_run_seconds(*sizes: tuple[int, int], whole: bool) -> float | None:
    """Estimate the time of exact vectors, which outweighs the rest; None if it is not long.

    Each size is one answer's number of segments and its segment length.
    """
    seconds = sum(
        count**2 * (PER_PAIR + PER_PAIR_AND_SAMPLE * length + whole * PER_SORTED_PAIR)
        for count, length in sizes
    )
    return seconds / min(os.cpu_count() or 1, MOST_CORES) if seconds > LONG_RUN_S else None


def rhythm_size(usable_seconds: float) -> tuple[int, int]:
    """The size of the answer on rhythm, before any beat has been found."""
    return int(usable_seconds * (HEART_PERIOD.rate_hz or 0)), HEART_PERIOD.segment_length


def long_run_notice(seconds: float) -> str:
    return f"The exact analysis may take about {wording.duration(float(f'{seconds:.2g}'))}."


def quick_notice(seconds: float | None) -> str:
    """Explain a quick result, with the time of the exact one if that is long."""
    text = "To save time, c and M come from a sample of the rows, and are right to about 0.01."
    return f"{text} {long_run_notice(seconds)}" if seconds else text
