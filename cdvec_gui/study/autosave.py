"""A copy of unsaved work that outlives a crash."""

import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from cdvec.front import EXTENSION, Study, load_study, save_study
from cdvec.model.errors import CdvecError
from cdvec.model.folders import user_state
from cdvec.model.marks import new_id
from cdvec_gui.study.unsaved import has_unsaved_work
from cdvec_gui.workspace import Workspace

LANE = "autosave"
DELAY_MS = 1000
RETRY_MS = 10_000


@dataclass(frozen=True)
class Abandoned:
    """Unsaved work from a window that did not close properly."""

    copy: Path
    study: Study
    origin: Path | None
    """The study's own file, if it was ever saved."""
    stamp: str
    """Identifies what that file held when the window last read or wrote it."""
    written: datetime

    def discard(self) -> None:
        with suppress(OSError):
            self.copy.unlink()


def abandoned_copies() -> Iterator[Abandoned]:
    """Yield abandoned work, newest first, locking each copy until the next is asked for."""
    written = {}
    for copy in _folder().glob(f"[!.]*{EXTENSION}"):
        with suppress(OSError):
            written[copy] = datetime.fromtimestamp(copy.stat().st_mtime)
    for copy in sorted(written, key=written.__getitem__, reverse=True):
        lock = _lock_for(copy)
        if not lock.tryLock(0):
            continue
        try:
            stored = load_study(copy)
        except CdvecError:
            # Leave it: a newer version may have written it, and can still use it.
            continue
        else:
            origin, stamp = stored.labels.get("origin"), stored.labels.get("stamp", "")
            yield Abandoned(
                copy, stored.study, Path(origin) if origin else None, stamp, written[copy]
            )
        finally:
            lock.unlock()


class Autosave(QObject):
    """Keeps a copy of this window's unsaved work, locked for as long as the window lives."""

    def __init__(self, workspace: Workspace, stamp: Callable[[], str | None]) -> None:
        super().__init__(workspace.window)
        self._workspace, self._stamp = workspace, stamp
        self._copy = _folder() / f"{new_id()}{EXTENSION}"
        self._lock = _lock_for(self._copy)
        self._writing = threading.Lock()
        self._latest: object = None
        """Identifies the newest write, so that a slower, older one cannot overwrite it."""
        self._kept: Study | None = None
        self._has_warned = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._write_in_background)
        workspace.document.changed.connect(self._schedule)

    def write_now(self) -> None:
        self._prepared(self._unsaved())()

    def remove(self) -> None:
        self._prepared(None)()

    def close(self) -> None:
        self._timer.stop()
        self.remove()
        self._lock.unlock()

    def _schedule(self) -> None:
        # Restarting the timer would let steady marking put the save off for ever.
        if not self._timer.isActive():
            self._timer.start(DELAY_MS)

    def _unsaved(self) -> Study | None:
        document = self._workspace.document
        return document.study if has_unsaved_work(document) else None

    def _write_in_background(self) -> None:
        tasks, study = self._workspace.tasks, self._unsaved()
        if tasks.is_running(LANE):
            self._schedule()
        elif study is not self._kept:
            write = self._prepared(study)
            tasks.run(LANE, lambda _job: write(), self._succeed, on_error=self._warn)

    def _prepared(self, study: Study | None) -> Callable[[], None]:
        """Make a function, safe in any thread, that writes the copy, or removes it for None."""
        origin = self._workspace.document.path
        labels = {"origin": str(origin or ""), "stamp": self._stamp() or ""}
        self._kept, self._latest = study, (ticket := object())

        def write() -> None:
            with self._writing:
                if ticket is not self._latest:
                    return
                with suppress(OSError):
                    if study is None:
                        self._copy.unlink()
                    elif not self._lock.isLocked():
                        self._copy.parent.mkdir(parents=True, exist_ok=True)
                        self._lock.tryLock(0)
                if study is not None:
                    # Indented JSON is encoded in Python, which would hold up the window.
                    save_study(study, self._copy, labels=labels, indent=None)

        return write

    def _succeed(self, _nothing: None) -> None:
        self._has_warned = False

    def _warn(self, error: CdvecError) -> None:
        self._kept = None
        self._timer.start(RETRY_MS)
        if not self._has_warned:
            self._has_warned = True
            cause = getattr(error.__cause__, "strerror", None) or "its folder cannot be written"
            self._workspace.banner.problem(
                f"Autosave is not working ({cause}), so a crash would lose your changes. "
                "Save the study."
            )


def _folder() -> Path:
    return user_state("recovery")


def _lock_for(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    # A lock then expires only when its process is gone, and never by age.
    lock.setStaleLockTime(0)
    return lock
