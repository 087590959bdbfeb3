"""Both engines beside the paper's algorithm in plain JAX: python -m benchmarks.engine_speed"""

import os
import runpy
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from benchmarks import timing
from cdvec.cli.output import print_table
from cdvec.method.engines import choose_engine
from cdvec.method.engines.base import Segments
from cdvec.method.engines.cpu.distances import BATCH, fill_lines, sum_roots, tile
from cdvec.method.engines.cpu.engine import CpuEngine
from cdvec.method.engines.cpu.workspace import Scratch, workspace_for
from cdvec.model.arrays import Floats32, Ints
from cdvec.model.compiling import kernel

BASELINE = Path(__file__).resolve().parents[2] / "shared" / "baseline.py"
REPEATS = 7
METHOD = f"""{timing.USUAL_SEGMENTS} segments, L {timing.LENGTH}, both ways.
Wall-clock time without compilation: the best of {REPEATS} for the CPU engine, one run for JAX
and the baseline. “Distances alone” is the engine's own kernel, on one thread, making every
distance of both series and adding them up."""


@kernel
def sum_distances(tiles: Floats32, count: int, rows: Ints, space: Scratch) -> float:
    total = 0.0
    for first in range(0, len(rows), BATCH):
        batch = rows[first : first + BATCH]
        fill_lines(tiles, batch, space.own, space.lines[0])
        for place in range(len(batch)):
            total += sum_roots(space.lines[0, place, :count])
    return total


def distances_job(segments: Segments) -> timing.Job:
    rows, pair = np.arange(len(segments)), [tile(segments.x), tile(segments.y)]
    space = workspace_for(pair[0])
    return lambda: [sum_distances(tiles, len(rows), rows, space) for tiles in pair]


def compared(segments: Segments, baseline_seconds: Callable[..., float]) -> Iterator[list[str]]:
    def row(work: str, took: float, ratio: float, of: str, target: float) -> list[str]:
        met = ratio <= target if of == "distances" else ratio >= target
        return [work, f"{took:.3f}", f"{ratio:.2f} × {of}", f"{target:g} ×", timing.outcome(met)]

    def on_cpu(threads: int, depth: int = 0) -> float:
        return timing.seconds(timing.vectors_job(CpuEngine(threads), segments, depth), REPEATS)

    baseline = baseline_seconds(segments.x, segments.y)
    yield ["Baseline", f"{baseline:.3f}", "", "", ""]
    whole = on_cpu(CpuEngine().threads)
    yield row("CPU: whole vectors and M", whole, baseline / whole, "baseline", 70)
    one, two = on_cpu(1), on_cpu(2)
    yield row("CPU: the same, two threads", two, one / two, "one thread", 1.8)
    distances, indices = timing.seconds(distances_job(segments), REPEATS), on_cpu(1, 100)
    yield ["CPU: distances alone, one thread", f"{distances:.3f}", "", "", ""]
    yield row("CPU: indices, k2 100, one thread", indices, indices / distances, "distances", 2)
    yield ["CPU: indices, k2 1000", f"{on_cpu(CpuEngine().threads, 1000):.3f}", "", "", ""]
    jax = choose_engine("jax")
    for work, depth, target in (("indices, k2 1000", 1000, 5), ("whole vectors and M", 0, 1.5)):
        timing.vectors_job(jax, segments, depth, rows=1)()
        took = timing.seconds(timing.vectors_job(jax, segments, depth))
        yield row(f"JAX on {jax.device}: {work}", took, baseline / took, "baseline", target)


def start_up(engine: str) -> list[str]:
    """In new processes: the imports and one row of work, with an empty cache and a filled one."""
    program = f"""
import time; start = time.perf_counter()
import numpy as np
from cdvec.method.engines import Segments, choose_engine
x = np.ones(({timing.USUAL_SEGMENTS}, {timing.LENGTH}), np.float32)
rows = np.arange(len(x))
engine = choose_engine({engine!r})
engine.sum_rows(Segments(x, x, rows), rows[:1], theiler=0, depth=1000, m_depth=10)
print(f"{{time.perf_counter() - start:.1f}}")"""
    with tempfile.TemporaryDirectory() as cache:
        command, variables = [sys.executable, "-c", program], os.environ | {"CDVEC_CACHE": cache}
        runs = [subprocess.check_output(command, env=variables, text=True) for _ in range(2)]
    return [engine, *map(str.strip, runs)]


def main() -> None:
    if not BASELINE.exists():
        sys.exit("This benchmark needs ../shared/baseline.py.")
    timing.introduce(METHOD)
    baseline_seconds = runpy.run_path(str(BASELINE))["seconds"]
    for name, make in (("White noise", timing.noise_segments), ("ECG", timing.ecg_segments)):
        print_table([[name, "Seconds", "Ratio", "Target", ""], *compared(make(), baseline_seconds)])
        print()
    print_table([["Start-up (s)", "Compiling", "From the cache"], start_up("cpu"), start_up("jax")])


if __name__ == "__main__":
    main()
