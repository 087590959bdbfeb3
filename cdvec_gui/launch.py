"""The `cdvec` command: the window, or a subcommand, which needs neither Qt nor a display."""

import gc
import multiprocessing
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from cdvec import cli
from cdvec_gui.native_message import tell_window_failed

DISPLAY_VARIABLES = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
# With Python's default of 700, importing the libraries searches for garbage hundreds of times.
OBJECTS_PER_COLLECTION = 50_000


def main(argv: Sequence[str] | None = None) -> int:
    gc.set_threshold(OBJECTS_PER_COLLECTION)
    _supply_missing_streams()
    multiprocessing.freeze_support()
    arguments = list(sys.argv[1:] if argv is None else argv)
    if arguments and _is_for_command_line(arguments):
        return cli.main(arguments)
    if not _has_display():
        print("There is no display for the window, so here is the result.\n", file=sys.stderr)
        return cli.main(["analyse", *(arguments or ["--demo"])])
    try:
        from cdvec_gui.application import run_window
    except (ImportError, OSError) as error:
        return cli.refuse(tell_window_failed(str(error)))
    return run_window([Path(argument) for argument in arguments])


def _supply_missing_streams() -> None:
    """Give Python the stdout and stderr that it lacks on Windows without a console."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115


def _is_for_command_line(arguments: list[str]) -> bool:
    first = arguments[0]
    # A bare word that is no file is a mistyped subcommand, and gets the list of real ones.
    is_bare_word = first.isalpha() and not Path(first).exists()
    has_options = any(argument.startswith("-") for argument in arguments)
    return first in cli.COMMANDS or first in cli.ALIASES or is_bare_word or has_options


def _has_display() -> bool:
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, DISPLAY_VARIABLES))
