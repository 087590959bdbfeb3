"""What the engine benchmarks share: their data, their jobs and their stopwatch."""

import platform
import time
from collections.abc import Callable

import numpy as np

from benchmarks.data import RECORDINGS
from cdvec.io.opening import read
from cdvec.method.engines import warm_up
from cdvec.method.engines.base import Engine, Segments
from cdvec.method.engines.cpu.pool import default_threads
from cdvec.method.segments import cut_segments
from cdvec.model.inputs import inputs_from
from cdvec.signals.plan import make_plan
from cdvec.signals.prepare import prepare

USUAL_SEGMENTS = 8640
LENGTH = 20
K1 = 10

Job = Callable[[], object]


def ecg_segments() -> Segments:
    """The first half hour of Fantasia's first person, as the waveform preset prepares it."""
    recording = read(RECORDINGS / "fantasia" / "f1o01m.hea")
    return prepare(make_plan(recording, inputs_from(duration_s=1800))).segments(LENGTH)


def noise_segments(count: int = USUAL_SEGMENTS) -> Segments:
    x, y = np.random.default_rng(0).normal(size=(2, count * LENGTH))
    return cut_segments(x, y, np.arange(count) * LENGTH, LENGTH)


def vectors_job(engine: Engine, segments: Segments, depth: int = 0, rows: int = 0) -> Job:
    """Vectors and M both ways: by default whole, and from every row."""
    chosen, ranks = np.arange(rows or len(segments)), depth or len(segments) - 1
    return lambda: engine.sum_rows(segments, chosen, theiler=0, depth=ranks, m_depth=K1)


def seconds(job: Job, repeats: int = 1) -> float:
    """The best wall-clock time."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def introduce(method: str) -> None:
    """Print the machine and the method, and get the CPU kernels' start-up out of the way."""
    print(f"{platform.system()} {platform.machine()}, {default_threads()} threads. {method}\n")
    warm_up()
