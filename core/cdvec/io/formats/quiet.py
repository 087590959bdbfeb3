"""Keeping the warnings and prints of file libraries off the terminal."""

import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout
from typing import Any, TextIO

import numpy as np

_lock = threading.Lock()
_readers: list[int] = []
_restore = ExitStack()


class _OtherThreadsOnly:
    """Stands in for standard output, and drops what reading threads write."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        return len(text) if threading.get_ident() in _readers else self._stream.write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextmanager
def quiet() -> Iterator[None]:
    """Silence warnings and prints while this thread reads a file.

    Python's switches are global, so the first thread in sets them and the last resets them.
    """
    with _lock:
        if not _readers:
            _restore.enter_context(warnings.catch_warnings(action="ignore"))
            if sys.stdout is not None:  # A windowed bundle has none.
                stand_in: Any = _OtherThreadsOnly(sys.stdout)
                _restore.enter_context(redirect_stdout(stand_in))
        _readers.append(threading.get_ident())
    try:
        with np.errstate(all="ignore"):
            yield
    finally:
        with _lock:
            _readers.remove(threading.get_ident())
            if not _readers:
                _restore.close()
