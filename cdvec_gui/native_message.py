"""A message box that needs no Qt, for when Qt itself fails to load."""

import ctypes
import os
import shutil
import stat
import subprocess
import sys
from contextlib import suppress

TITLE = "cdvec"
WINDOWS_ERROR_ICON = 0x10


def tell_window_failed(cause: str) -> str:
    """Say in a message box why there is no window, unless a terminal can. Returns the message."""
    message = (
        f"The window cannot open, because Qt or another library did not load ({cause}). "
        "Install cdvec again. On Linux, the manual's page on installing lists the system "
        "libraries that it needs."
    )
    if not _is_stderr_read():
        show_native_message(message)
    return message


def _is_stderr_read() -> bool:
    """Whether a terminal or a script gets what is printed. A box would hold a script up."""
    stream = sys.__stderr__
    if stream is None:
        return False
    return os.name == "nt" or stream.isatty() or stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode)


def show_native_message(text: str) -> None:
    """Show `text` with the system's own means, and wait until it is dismissed."""
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, text, TITLE, WINDOWS_ERROR_ICON)
        return
    # The text is always an argument, and never part of a script.
    alert = f'display alert "{TITLE}" message (item 1 of words_given) as critical'
    commands = (
        ["osascript", "-e", "on run words_given", "-e", alert, "-e", "end run", text],
        ["zenity", "--error", "--no-markup", f"--title={TITLE}", f"--text={text}"],
        ["kdialog", "--title", TITLE, "--error", text],
        ["xmessage", "-center", text],
    )
    if command := next((each for each in commands if shutil.which(each[0])), None):
        with suppress(OSError):
            subprocess.run(command, check=False)
