"""The CPU engine's time and memory on long recordings: python -m benchmarks.engine_scaling"""

import math
import multiprocessing
import sys
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

from benchmarks import timing
from cdvec.cli.output import print_table
from cdvec.method.engines import choose_engine, warm_up

USUAL, TENFOLD, NIGHT = timing.USUAL_SEGMENTS, 10 * timing.USUAL_SEGMENTS, 138_000
INDICES, WHOLE = "Indices, k2 1000", "Whole vectors and M"
METHOD = f"""Simulated ECG and breathing, L {timing.LENGTH}, both ways.
Each line is a process of its own, timed by the wall clock without compilation. “Arrays” is the
most that the engine allocated; “Process” is the peak resident size, Python and data included."""


class Cost(NamedTuple):
    seconds: float
    array_bytes: int
    process_bytes: float


def cross_vectors(work: str, count: int) -> Cost:
    warm_up()
    engine, segments = choose_engine("cpu"), timing.ecg_segments(count)
    job = timing.vectors_job(engine, segments, 1000 if work == INDICES else 0)
    tracemalloc.start()
    seconds = timing.seconds(job, 5 if count <= USUAL else 1)
    return Cost(seconds, tracemalloc.get_traced_memory()[1], peak_resident_bytes())


def peak_resident_bytes() -> float:
    if sys.platform == "win32":
        return math.nan
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else 1024 * peak


def in_new_process(work: str, count: int) -> Cost:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(cross_vectors, work, count).result()


def growth(work: str, usual: Cost, tenfold: Cost) -> list[tuple[str, float, int]]:
    """Against n² for time and n for memory."""
    return [
        (f"{work}, 10 × segments: time (×)", tenfold.seconds / usual.seconds, 100),
        (f"{work}, 10 × segments: arrays (×)", tenfold.array_bytes / usual.array_bytes, 10),
    ]


def main() -> None:
    timing.introduce(METHOD)
    cases = [(INDICES, USUAL), (INDICES, TENFOLD), (INDICES, NIGHT)]
    cases += [(WHOLE, USUAL), (WHOLE, TENFOLD)]
    costs = {case: in_new_process(*case) for case in cases}
    lines = [
        [work, count, f"{took:.2f}", f"{arrays / 1e6:.0f}", f"{process / 1e6:.0f}"]
        for (work, count), (took, arrays, process) in costs.items()
    ]
    print_table([["Work", "Segments", "Seconds", "Arrays (MB)", "Process (MB)"], *lines])
    night = costs[INDICES, NIGHT]
    targets = [
        *growth("Indices", costs[INDICES, USUAL], costs[INDICES, TENFOLD]),
        *growth("Whole vectors", costs[WHOLE, USUAL], costs[WHOLE, TENFOLD]),
        (f"Indices of {NIGHT} segments (s)", night.seconds, 90),
        (f"Indices of {NIGHT} segments (MB)", night.process_bytes / 1e6, 1500),
        (
            f"Whole vectors of {TENFOLD} segments (MB)",
            costs[WHOLE, TENFOLD].process_bytes / 1e6,
            1000,
        ),
    ]
    print()
    judged = [
        [name, f"{got:.1f}", most, timing.outcome(got <= most)] for name, got, most in targets
    ]
    print_table([["Target", "Measured", "At most", ""], *judged])


if __name__ == "__main__":
    main()
