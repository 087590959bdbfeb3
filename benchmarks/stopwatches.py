"""The timed programs of `benchmarks.waiting`. Each runs in a new process and prints its figures.

They use only what older checkouts have too, and import cdvec from wherever PYTHONPATH points.
"""

import os
import sys
import time
from collections.abc import Callable

import cdvec


def analysis(path: str, *, quick: bool = False) -> None:
    """The seconds from opening a file to its result, and the process's peak memory in MB."""
    _warm_up()
    start = time.perf_counter()
    recording = cdvec.read(path)
    cdvec.analyse(recording, quick=True) if quick else cdvec.analyse(recording)
    print(time.perf_counter() - start, _peak_megabytes())


def one_more_mark(path: str) -> None:
    """The seconds until the window would have its headline, when it analyses for a second time."""
    recording, mark = cdvec.read(path), (600.0, 610.0)
    cdvec.analyse(recording)
    times = [time.perf_counter()]

    def note(result: "cdvec.Result") -> None:
        if result.verdict is not None:
            times.append(time.perf_counter())

    if cdvec.__version__.startswith("1.0"):  # Its verdict came only at the end.
        note(cdvec.analyse(recording, marks=[mark]))
    else:
        from cdvec.analysis.run import run_analysis
        from cdvec.model.inputs import inputs_from

        note(run_analysis(recording, inputs_from(marks=[mark]), on_partial=note))
    print(times[1] - times[0])


def window(launched: str) -> None:
    """The seconds from launch to the traces, to the verdict and to the end of the analysis.

    Analyse is pressed as soon as the demo's traces are drawn.
    """
    from cdvec_gui.application import Application, start_window

    def wait_for(condition: Callable[[], object]) -> None:
        while not condition():
            application.processEvents()
            time.sleep(0.002)
        shown.repaint()
        print(time.time() - float(launched), flush=True)

    application, shown = Application(), start_window([])
    wait_for(lambda: shown.traces.state.is_ready)
    shown.analyser.analyse()
    wait_for(lambda: (found := shown.analyser.shown) and found.result.verdict)
    wait_for(lambda: (found := shown.analyser.shown) and not found.is_running)
    os._exit(0)


def _warm_up() -> None:
    cdvec.analyse(cdvec.simulate("cardiorespiratory", samples=12_000, step=0.01))


def _peak_megabytes() -> float:
    if sys.platform == "win32":
        return float("nan")
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return (peak if sys.platform == "darwin" else 1024 * peak) / 1e6


if __name__ == "__main__":
    programs: dict[str, Callable[[str], None]] = {
        "exact": analysis,
        "quick": lambda path: analysis(path, quick=True),
        "mark": one_more_mark,
        "window": window,
    }
    programs[sys.argv[1]](sys.argv[2])
