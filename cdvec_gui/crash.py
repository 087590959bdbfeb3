"""What happens on an error that nobody foresaw: keep the work, write a log, tell the user."""

import platform
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

import cdvec
from cdvec.model.folders import user_state

LARGEST_LOG_BYTES = 500_000


def install(window: QWidget, keep_work: Callable[[], object]) -> None:
    box = QMessageBox(QMessageBox.Icon.Warning, "cdvec", "", parent=window)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)

    def handle(_kind: type, error: BaseException, _trace: TracebackType | None) -> None:
        if box.isVisible():
            return
        try:
            keep_work()
        except Exception as second:
            write_log(second)
        log = write_log(error)
        box.setText(
            "cdvec met an unexpected error, and the last step was not finished.\n\n"
            "Your marks and results are still here. Save the study before you go on."
            + (f"\n\nA log without patient details is in\n{log}" if log else "")
        )
        box.setDetailedText(describe(error))
        box.open()

    sys.excepthook = handle


def describe(error: BaseException) -> str:
    """Where the error arose. Messages and folders are left out: they may name a patient."""
    lines = [f"cdvec {cdvec.__version__}, Python {platform.python_version()}, {sys.platform}"]
    chain: list[BaseException] = []
    cause: BaseException | None = error
    while cause is not None and cause not in chain:
        chain.append(cause)
        lines.append(type(cause).__qualname__)
        for frame, line in traceback.walk_tb(cause.__traceback__):
            module = frame.f_globals.get("__name__")
            lines.append(f"  {module}, line {line}, in {frame.f_code.co_qualname}")
        cause = cause.__cause__ or cause.__context__
    return "\n".join(lines)


def write_log(error: BaseException) -> Path | None:
    path = user_state("errors.log")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        is_full = path.exists() and path.stat().st_size > LARGEST_LOG_BYTES
        with path.open("w" if is_full else "a", encoding="utf-8") as log:
            log.write(describe(error) + "\n\n")
    except OSError:
        return None
    return path
