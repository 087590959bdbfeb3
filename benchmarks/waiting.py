"""How long a user waits: python -m benchmarks.waiting [--older CHECKOUT] [short|launch|long ...]

Every run is a new process, with the kernels already compiled. An older checkout takes turns with
this one. The window needs a display, or QT_QPA_PLATFORM=offscreen.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from benchmarks.long_recordings import write_joined
from benchmarks.timing import introduce
from cdvec.cli.output import print_table

HERE = Path(__file__).resolve().parents[1]
RUNS = 3
QUICK_HOURS = (0.5, 2.4, 5, 8, 24)


def run(checkout: Path, *arguments: object) -> str:
    with tempfile.TemporaryDirectory() as state:
        paths = os.pathsep.join(map(str, (checkout / "core", checkout)))
        variables = os.environ | {"PYTHONPATH": paths, "CDVEC_STATE": state}
        command = [sys.executable, "-P", *map(str, arguments)]
        return subprocess.check_output(command, env=variables, cwd=state, text=True)


def stopwatch(checkout: Path, name: str, argument: object) -> list[float]:
    return [*map(float, run(checkout, HERE / "benchmarks/stopwatches.py", name, argument).split())]


def demo_command(checkout: Path) -> list[float]:
    start = time.perf_counter()
    run(checkout, "-m", "cdvec", "analyse", "--demo")
    return [time.perf_counter() - start]


def compare(
    titles: Sequence[str], checkouts: Sequence[Path], measure: Callable[[Path], list[float]]
) -> None:
    """Print the median and range of each figure. A first turn fills the caches and is left out."""
    turns = np.array([[measure(each) for each in checkouts] for _ in range(RUNS + 1)])[1:]
    for title, by_checkout in zip(titles, turns.T, strict=False):
        cells = [f"{np.median(s):.2f} s ({s.min():.2f} to {s.max():.2f})" for s in by_checkout]
        ratios = [f"ratio {np.median(by_checkout[0] / older):.2f}" for older in by_checkout[1:]]
        print(f"{title:<42}", "; ".join([", older ".join(cells), *ratios]), flush=True)


def short(checkouts: Sequence[Path], folder: Path) -> None:
    file = write_joined(folder, 0.5)
    compare(["30 minutes, everything"], checkouts, lambda each: stopwatch(each, "exact", file))
    title = "30 minutes, headline after one more mark"
    compare([title], checkouts, lambda each: stopwatch(each, "mark", file))


def launch(checkouts: Sequence[Path], _folder: Path) -> None:
    compare(["Command to the demo's result"], checkouts, demo_command)
    titles = [f"Window to the demo's {each}" for each in ("traces", "verdict", "whole result")]
    compare(titles, checkouts, lambda each: stopwatch(each, "window", time.time()))


def long(_checkouts: Sequence[Path], folder: Path) -> None:
    rows = [["Quick, one run each", "Seconds", "Peak MB"]]
    for hours in QUICK_HOURS:
        seconds, megabytes = stopwatch(HERE, "quick", write_joined(folder, hours))
        rows.append([f"{hours:g} hours", f"{seconds:.1f}", f"{megabytes:.0f}"])
    print_table(rows)


def main() -> None:
    parts = {each.__name__: each for each in (short, launch, long)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(parts), metavar="|".join(parts))
    parser.add_argument("--older", type=Path, metavar="CHECKOUT")
    args = parser.parse_args()
    introduce(f"Fantasia's ECG and breathing at 250 Hz. The median and range of {RUNS} runs.")
    with tempfile.TemporaryDirectory() as folder:
        for name in args.parts:
            parts[name]([HERE, *([args.older.resolve()] if args.older else [])], Path(folder))


if __name__ == "__main__":
    main()
