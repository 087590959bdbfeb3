"""Work in background threads, with progress and cancel."""

import gc
import os
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from cdvec.model.errors import CancelledError, CdvecError
from cdvec.model.progress import Progress

T = TypeVar("T")
WORKER_NICENESS = 10


@dataclass(eq=False)
class Task:
    """One piece of background work. The work itself uses `progress` and `send`."""

    lane: str
    label: str
    """What the status bar shows; work without a label is not shown and has no Cancel."""
    _post: Callable[[Callable[[], None]], None]
    fraction: float = 0.0
    step: str = ""
    started: float = field(default_factory=time.monotonic)
    cancelled: bool = False

    @property
    def progress(self) -> Progress:
        return Progress(self._report, lambda: self.cancelled)

    def send(self, receiver: Callable[[T], object], value: T) -> None:
        """Hand an early value to the window's thread, unless the job is cancelled by then."""

        def deliver() -> None:
            if not self.cancelled:
                receiver(value)

        self._post(deliver)

    def _report(self, fraction: float, step: str) -> None:
        self.fraction, self.step = fraction, step


class Tasks(QObject):
    """Runs jobs in lanes: a new job cancels the one before it in the same lane.

    Callbacks run on the window's thread. A cancelled job calls neither `on_done` nor `on_error`.
    """

    changed = Signal()
    failed = Signal(str)
    cancelled_by_user = Signal()
    _posted = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._threads: dict[Task, threading.Thread] = {}
        self._closed = False
        self._posted.connect(self._call, Qt.ConnectionType.QueuedConnection)
        self._collector = QTimer(self, interval=1000)
        self._collector.timeout.connect(self._collect_young_garbage)

    def run(
        self,
        lane: str,
        work: Callable[[Task], T],
        on_done: Callable[[T], object],
        *,
        label: str = "",
        on_error: Callable[[CdvecError], object] | None = None,
    ) -> None:
        """Start `work`, which must touch no widget. Bad input goes to `on_error` or the banner."""
        if self._closed:
            return
        self.cancel(lane)
        job = Task(lane, label, self._posted.emit)
        report = on_error or (lambda error: self.failed.emit(str(error)))
        thread = threading.Thread(
            target=self._work, args=(job, work, on_done, report), name=f"cdvec {lane}"
        )
        self._threads[job] = thread
        # Collecting garbage in a worker would destroy Qt objects on the wrong thread.
        gc.disable()
        if not self._collector.isActive():
            self._collector.start()
        thread.start()
        self.changed.emit()

    @property
    def shown(self) -> list[Task]:
        return [job for job in self._threads if job.label and not job.cancelled]

    @property
    def is_idle(self) -> bool:
        return not self._threads

    def is_running(self, lane: str) -> bool:
        return any(job.lane == lane and not job.cancelled for job in self._threads)

    def cancel(self, *lanes: str) -> None:
        jobs = [job for job in self._threads if job.lane in lanes and not job.cancelled]
        for job in jobs:
            job.cancelled = True
        if jobs:
            self.changed.emit()

    def cancel_shown(self) -> None:
        self.cancel(*(job.lane for job in self.shown))
        self.cancelled_by_user.emit()

    def close(self) -> None:
        """Cancel everything and wait for the threads."""
        self._closed = True
        for job in self._threads:
            job.cancelled = True
        for job in list(self._threads):
            self._forget(job)

    def _work(
        self,
        job: Task,
        work: Callable[[Task], T],
        on_done: Callable[[T], object],
        on_error: Callable[[CdvecError], object],
    ) -> None:
        receiver: Callable[[Any], object]
        value: object
        _give_way_to_the_window()
        try:
            receiver, value = on_done, work(job)
        except CancelledError:
            receiver, value = _ignore, None
        except CdvecError as error:
            receiver, value = on_error, error
        except MemoryError:
            message = "Memory ran out. Analyse a shorter stretch, or raise the decimation."
            receiver, value = on_error, CdvecError(message)
        except Exception as error:
            receiver, value = _raise, error
        self._posted.emit(lambda: self._finish(job, receiver, value))

    def _finish(self, job: Task, receiver: Callable[[Any], object], value: object) -> None:
        self._forget(job)
        try:
            if not job.cancelled:
                receiver(value)
        finally:
            self.changed.emit()

    def _forget(self, job: Task) -> None:
        self._threads.pop(job).join()
        if not self._threads:
            self._collector.stop()
            gc.enable()

    def _call(self, callback: Callable[[], None]) -> None:
        if not self._closed:
            callback()

    def _collect_young_garbage(self) -> None:
        gc.collect(0)


def _give_way_to_the_window() -> None:
    """Lower this thread's priority on Linux. Windows and macOS favour a window by themselves.

    On Linux, niceness belongs to the calling thread and to those that it starts.
    """
    if sys.platform == "linux":
        with suppress(OSError):
            os.nice(WORKER_NICENESS)


def _ignore(_value: object) -> None:
    pass


def _raise(error: Exception) -> None:
    raise error
