"""Writing a CSV table that statistics programs and spreadsheets read as it is."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

from cdvec.io.files import atomic_write


def write_csv(
    path: Path, header: Sequence[str], lines: Iterable[Iterable[object]], *, for_excel: bool = True
) -> None:
    """Write a table atomically, in UTF-8, with every digit and with text that is never a formula.

    Excel on Windows reads UTF-8 only after a byte-order mark, but some programs take that mark
    for part of the first heading. So it is written only where the text needs it, and never
    without `for_excel`.
    """
    table = io.StringIO()
    csv.writer(table).writerows(map(_cell, line) for line in (header, *lines))
    text = table.getvalue()
    encoding = "utf-8-sig" if for_excel and not text.isascii() else "utf-8"
    with atomic_write(path) as partial:
        partial.write_bytes(text.encode(encoding, "replace"))


def _cell(value: object) -> object:
    if isinstance(value, float) and math.isnan(value):
        return None
    # A spreadsheet would take these for the start of a formula.
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return value
