"""How long a user waits: for the window, a first index, a tested result and advice on L.

    python -m benchmarks.waiting

Signals are simulated at 250 Hz and already in memory; kernels are compiled and loaded.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from itertools import pairwise

from benchmarks.timing import introduce, outcome, seconds
from cdvec.analysis.run import run_analysis
from cdvec.analysis.tuning.advice import advise
from cdvec.model.errors import CancelledError
from cdvec.model.inputs import Inputs
from cdvec.model.progress import Progress
from cdvec.model.recording import Recording
from cdvec.model.settings import Settings
from cdvec.systems.cardiorespiratory import Person, record

LAUNCHES = 5
# Presses Analyse the moment that the demo's traces are drawn, and again once it has ended.
LAUNCH = """
import os, time
from cdvec_gui.application import Application, start_window

application = Application()
window = start_window([])

def wait_for(condition):
    while not condition():
        application.processEvents()
        time.sleep(0.002)
    window.repaint()
    print(time.time(), flush=True)

wait_for(lambda: window.traces.state.is_ready)
for _ in range(2):
    window.analyser.analyse()
    wait_for(lambda: window.workspace.tasks.is_idle and window.analyser.shown)
os._exit(0)
"""


def main() -> None:
    introduce(f"Best of 3; launches are the median of {LAUNCHES}, after a first one.")
    usable, answered, again = zip(*[launch() for _ in range(LAUNCHES + 1)][1:], strict=True)
    show("Window usable after launch", statistics.median(usable), 1.5)
    show("First demo result after launch", statistics.median(answered), 3)
    show("Demo result from the press, once all is loaded", statistics.median(again), 3)

    half_hour = record(Person(), 1800).recording()
    show("30 minutes: c known", min(first_answer(half_hour) for _ in range(3)), 1)
    show("30 minutes: with the test", seconds(lambda: run_analysis(half_hour, Inputs()), 3), 4)
    show("30 minutes: advice on L", seconds(lambda: advise(half_hour, Inputs()), 3), 2)

    night = record(Person(), 8 * 3600).recording()
    show("8 hours: first estimate", min(first_answer(night) for _ in range(3)), 1)
    untested, updates = Inputs(settings=Settings(surrogates=0)), []
    progress = Progress(is_cancelled=lambda: bool(updates.append(time.perf_counter())))
    taken = seconds(lambda: run_analysis(night, untested, whole=False, progress=progress))
    show("8 hours as one analysis, indices alone (one run)", taken, 90)
    pauses = (later - earlier for earlier, later in pairwise(updates))
    show("8 hours: longest wait for Cancel", max(pauses), 1)


def launch() -> tuple[float, float, float]:
    with tempfile.TemporaryDirectory() as state:
        start = time.time()
        printed = subprocess.check_output(
            [sys.executable, "-c", LAUNCH], env=os.environ | {"CDVEC_STATE": state}, text=True
        )
    usable, answered, repeated = (float(line) - start for line in printed.split())
    return usable, answered, repeated - answered


def first_answer(recording: Recording) -> float:
    def stop(_result: object) -> None:
        raise CancelledError

    start = time.perf_counter()
    with suppress(CancelledError):
        run_analysis(recording, Inputs(), on_partial=stop)
    return time.perf_counter() - start


def show(title: str, taken_s: float, target_s: float) -> None:
    print(f"{title:<52}{taken_s:6.2f} s   target {target_s} s, {outcome(taken_s <= target_s)}")


if __name__ == "__main__":
    main()
