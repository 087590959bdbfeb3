"""Time and memory for opening a long recording and loading two channels, at three sizes.

    python -m benchmarks.reading

Each figure is the best of three fresh processes, and includes importing the format's library.
The file is in the operating system's cache. Memory is the peak that Python and NumPy allocate,
taken in a run of its own.
"""

import multiprocessing
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from cdvec.io.formats import read_file
from cdvec.model import wording

DAY_S = 24 * 3600
RUNS = 3


def noise(count: int) -> NDArray[np.int16]:
    return np.random.default_rng(0).integers(-2000, 2000, (count, 2), dtype=np.int16)


def write_edf(folder: Path, seconds: int) -> Path:
    """EDF+, so that every record's time stamp is read too."""
    import edfio

    signals = [edfio.EdfSignal.from_digital(row.copy(), 250) for row in noise(250 * seconds).T]
    edfio.Edf(signals, annotations=[edfio.EdfAnnotation(1, None, "Rest")]).write(folder / "a.edf")
    return folder / "a.edf"


def write_wfdb(folder: Path, seconds: int, storage: int = 16) -> Path:
    frame_bytes = 4 if storage == 16 else 3
    (folder / "a.dat").write_bytes(np.random.default_rng(0).bytes(250 * seconds * frame_bytes))
    lines = [f"a 2 250 {250 * seconds}", *[f"a.dat {storage} 200/mV"] * 2]
    (folder / "a.hea").write_text("\n".join(lines), encoding="ascii")
    return folder / "a.hea"


def write_text(folder: Path, seconds: int) -> Path:
    table = np.column_stack([np.arange(1000 * seconds), noise(1000 * seconds)]) / 1000
    np.savetxt(folder / "a.csv", table, "%.3f", ",", header="Time (s),ECG,Resp", comments="")
    return folder / "a.csv"


CASES: dict[str, tuple[Callable[[Path, int], Path], int]] = {
    "EDF+, 250 Hz": (write_edf, DAY_S),
    "WFDB 16, 250 Hz": (write_wfdb, DAY_S),
    "WFDB 212, 250 Hz": (lambda folder, seconds: write_wfdb(folder, seconds, 212), DAY_S),
    "Text, 1 kHz": (write_text, 30 * 60),
}


def load(path: Path) -> tuple[float, float]:
    """The seconds that it takes, by the clock and of processor time."""
    began, used = time.perf_counter(), time.process_time()
    for channel in read_file(path).channels:
        channel.load()
    return time.perf_counter() - began, time.process_time() - used


def peak_bytes(path: Path) -> int:
    load(path)
    tracemalloc.start()
    load(path)
    return tracemalloc.get_traced_memory()[1]


def main() -> None:
    print(f"{'File':18}{'Length':>9}{'Clock':>9}{'CPU':>9}{'Memory':>10}")
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as fresh:
        for name, (write, longest_s) in CASES.items():
            for seconds in (longest_s // 4, longest_s // 2, longest_s):
                with tempfile.TemporaryDirectory() as folder:
                    path = write(Path(folder), seconds)
                    runs = [fresh.apply(load, [path]) for _ in range(RUNS)]
                    megabytes = fresh.apply(peak_bytes, [path]) / 2**20
                taken_s, used_s = np.min(runs, axis=0)
                figures = f"{taken_s:7.2f} s{used_s:7.2f} s{megabytes:7.0f} MB"
                print(f"{name:18}{wording.duration(seconds):>9}{figures}")


if __name__ == "__main__":
    main()
