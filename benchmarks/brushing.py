"""Frame rates of panning, zooming and brushing a day's recording in the real window.

    python -m benchmarks.brushing

Each frame is one mouse event and all the drawing that follows from it. The gestures are then
repeated, at 60 events a second, for as long as an analysis of the whole day runs.
QT_SCALE_FACTOR=2 measures at 200 %. Processor time is that of the window's thread: where it is
far below the time taken, other programs were using the machine.
"""

import os
import tempfile
import time
from collections.abc import Callable, Iterator
from itertools import chain, cycle
from pathlib import Path

import edfio
import numpy as np
from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from benchmarks.timing import introduce
from cdvec.model.marks import Mark
from cdvec.systems.cardiorespiratory import Person, record
from cdvec_gui.analyser import LANE
from cdvec_gui.application import Application, start_window
from cdvec_gui.traces.panel import TracePanel
from cdvec_gui.window import MainWindow

HOURS, RATE_HZ, MARKS = 24, 250, 5000
WINDOW_SIZE = (1366, 728)
VIEWS_S = {"1 min": 60, "20 min": 1200, "12 h": 43_200}
EVENT_GAP_S = 1 / 60
LONGEST_ANALYSIS_S = 40
LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier

Events = Iterator[None]
"""Sends one event at each step."""


class PaintCounter(QObject):
    count = 0

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        self.count += event.type() == QEvent.Type.Paint
        return False


def write_day(path: Path) -> None:
    """An hour of a simulated person, repeated with fresh noise."""
    hour, random = record(Person(), 3600, rate_hz=RATE_HZ), np.random.default_rng(0)
    signals = [
        edfio.EdfSignal(
            np.tile(values, HOURS) + random.normal(0, 0.01, HOURS * len(values)),
            RATE_HZ,
            label=name,
        )
        for name, values in (("ECG", hour.ecg), ("Resp", hour.breathing))
    ]
    edfio.Edf(signals).write(path)


def dragging(panel: TracePanel, button: Qt.MouseButton, first_x: int, last_x: int) -> Events:
    viewport = panel.plot.viewport()
    points = [QPoint(round(x), 60) for x in np.linspace(first_x, last_x, 30)]
    yield QTest.mousePress(viewport, button, PLAIN, points[0])
    for point in points[1:]:
        yield QTest.mouseMove(viewport, point)
    yield QTest.mouseRelease(viewport, button, PLAIN, points[-1])


def panning(panel: TracePanel) -> Events:
    yield from dragging(panel, Qt.MouseButton.MiddleButton, 700, 300)
    yield from dragging(panel, Qt.MouseButton.MiddleButton, 300, 700)


def zooming(panel: TracePanel) -> Events:
    point, phase = QPointF(400, 60), Qt.ScrollPhase.NoScrollPhase
    for turn in [30] * 30 + [-30] * 30:
        event = QWheelEvent(
            point, point, QPoint(), QPoint(0, turn), Qt.MouseButton.NoButton, PLAIN, phase, False
        )
        QApplication.sendEvent(panel.plot.viewport(), event)
        yield


def brushing(panel: TracePanel) -> Events:
    """Each stroke is undone, so that the number of marks stays the same."""
    for _ in range(2):
        yield from dragging(panel, LEFT, 300, 600)
        yield panel.state.workspace.document.undo_stack.undo()


GESTURES = {"pan": panning, "zoom": zooming, "brush": brushing}


def in_view(panel: TracePanel, gesture: Callable[[TracePanel], Events], width_s: float) -> Events:
    yield panel.state.navigator.show(7200, width_s)
    yield from gesture(panel)


def frame_times(events: Events, gap_s: float = 0) -> Iterator[float]:
    """How long each event takes to draw, counting any late waking from the gap before it."""
    due = time.perf_counter()
    for _ in events:
        # The second round draws what the first one's events asked for.
        QApplication.processEvents()
        QApplication.processEvents()
        taken = time.perf_counter() - due
        yield taken
        rest = max(gap_s - taken, 0)
        due = time.perf_counter() + rest
        time.sleep(rest)


def wait_until_idle(window: MainWindow) -> None:
    QTest.qWait(300)
    while not window.workspace.tasks.is_idle:
        QApplication.processEvents()
        time.sleep(0.01)


def measure_gestures(panel: TracePanel) -> None:
    paints = PaintCounter()
    panel.plot.viewport().installEventFilter(paints)
    print("| Gesture | View | Frames a second | Slowest frame | Processor time: mean | most |")
    print("|---|---|---|---|---|---|")
    for name, gesture in GESTURES.items():
        for view, width_s in VIEWS_S.items():
            paints.count, times, worked = 0, [], [time.thread_time()]
            for taken in frame_times(in_view(panel, gesture, width_s)):
                times.append(taken)
                worked.append(time.thread_time())
            rate = min(paints.count, len(times)) / sum(times)
            work_s = np.diff(worked)
            print(
                f"| {name} | {view} | {rate:.0f} | {1000 * max(times):.0f} ms "
                f"| {1000 * work_s.mean():.0f} ms | {1000 * work_s.max():.0f} ms |"
            )
    panel.plot.viewport().removeEventFilter(paints)


def measure_stalls(window: MainWindow) -> None:
    wait_until_idle(window)
    workspace, panel = window.workspace, window.traces
    rounds = cycle((gesture, width) for width in VIEWS_S.values() for gesture in GESTURES.values())
    events = chain.from_iterable(in_view(panel, *each) for each in rounds)
    times, worked, start = [], [time.thread_time()], time.perf_counter()
    window.analyser.analyse()
    workspace.show_view("signals")
    for taken in frame_times(events, EVENT_GAP_S):
        times.append(taken)
        worked.append(time.thread_time())
        elapsed = time.perf_counter() - start
        if not workspace.tasks.is_running(LANE) or elapsed > LONGEST_ANALYSIS_S:
            break
    wait_until_idle(window)
    if window.analyser.shown is None:
        raise RuntimeError("The analysis gave no result, so its stalls say nothing.")
    print(
        f"\nDuring {elapsed:.0f} s of analysis: {len(times) / elapsed:.0f} frames a second, "
        f"longest stall {1000 * max(times):.0f} ms, "
        f"most processor time in one frame {1000 * np.diff(worked).max():.0f} ms."
    )


def main() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ["CDVEC_STATE"] = folder
        path = Path(folder, "day.edf")
        write_day(path)
        application = Application()
        window = start_window([path])
        window.resize(*WINDOW_SIZE)
        wait_until_idle(window)
        starts_s = np.linspace(0, HOURS * 3600, MARKS, endpoint=False).tolist()
        marks = tuple(Mark(start_s, start_s + 2, "Movement") for start_s in starts_s)
        window.workspace.document.edit_entry("Mark", marks=marks)
        wait_until_idle(window)
        introduce(
            f"{HOURS} h at {RATE_HZ} Hz with {MARKS} marks, on {application.platformName()} "
            f"at {window.devicePixelRatioF():.0%}."
        )
        measure_gestures(window.traces)
        measure_stalls(window)
        window.workspace.tasks.close()


if __name__ == "__main__":
    main()
