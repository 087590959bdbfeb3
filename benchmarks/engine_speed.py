"""Both engines beside the paper's algorithm in plain JAX: python -m benchmarks.engine_speed"""

import runpy
import sys

from benchmarks import timing
from benchmarks.data import DATA
from cdvec.cli.output import print_table
from cdvec.method.engines import choose_engine
from cdvec.method.engines.cpu.engine import CpuEngine

BASELINE = DATA / "baseline.py"
REPEATS = 7
METHOD = f"""{timing.USUAL_SEGMENTS} segments of a real ECG and breathing, both ways.
Wall-clock time without compilation: the best of {REPEATS} for the CPU engine, and one run for JAX
and the baseline."""


def main() -> None:
    if not BASELINE.exists():
        sys.exit(f"This benchmark needs {BASELINE}. See docs/data.md.")
    timing.introduce(METHOD)
    segments, jax = timing.ecg_segments(), choose_engine("jax")
    baseline = runpy.run_path(str(BASELINE))["seconds"](segments.x, segments.y)
    rows = [["Work", "Seconds", "Times the baseline's speed"], ["Baseline", f"{baseline:.1f}", "1"]]
    for engine, repeats in ((CpuEngine(), REPEATS), (CpuEngine(1), REPEATS), (jax, 1)):
        for work, depth in (("whole vectors and M", 0), ("indices with k2 1000", 1000)):
            timing.vectors_job(engine, segments, depth, rows=1)()
            took = timing.seconds(timing.vectors_job(engine, segments, depth), repeats)
            title = f"{engine.name} on {engine.device}: {work}"
            rows.append([title, f"{took:.3f}", f"{baseline / took:.1f}"])
    print_table(rows)


if __name__ == "__main__":
    main()
