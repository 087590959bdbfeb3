"""An Excel workbook's sheets as tab-separated text, so that one reader serves both."""

import io
import zipfile
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from datetime import datetime, timedelta
from itertools import islice
from pathlib import Path
from typing import Any

from cdvec.io.formats import limits
from cdvec.io.formats.tables import decoding, dialect
from cdvec.io.formats.tables.layout import NoDataError
from cdvec.model import wording
from cdvec.model.errors import CdvecError, UnclearTableError
from cdvec.model.progress import Progress

MAX_ROWS = 1_048_576
_PEEK_ROWS = 300
_SIGNAL_ROWS = 100
"""A sheet with fewer rows of numbers is a summary, if another has more."""
_SPACED = str.maketrans("\t\r\n", "   ")


class _ReportingFile(io.FileIO):
    """A file that reports progress as it is read, since openpyxl reports none."""

    def __init__(self, path: Path, progress: Progress) -> None:
        super().__init__(path)
        self._progress, self._size, self._done = progress, max(path.stat().st_size, 1), 0

    def read(self, size: int | None = -1, /) -> bytes:
        content = super().read(size)
        self._done += len(content)
        self.report()
        return content

    def report(self) -> None:
        self._progress.update(self._done / self._size)


class Workbook:
    def __init__(self, book: Any, file: _ReportingFile) -> None:
        self._file = file
        self._sheets = {sheet.title: sheet for sheet in book.worksheets}

    @property
    def sheets(self) -> tuple[str, ...]:
        return tuple(self._sheets)

    def find_sheet(self) -> tuple[str, tuple[str, ...]]:
        """The first sheet with signals, and a warning if there are more."""
        counts = {name: self._numeric_rows(name) for name in self._sheets}
        if not any(counts.values()):
            raise NoDataError
        full = [name for name, count in counts.items() if count >= _SIGNAL_ROWS]
        if len(full) < 2:
            return max(counts, key=counts.__getitem__), ()
        warning = (
            f"The workbook has {len(full)} sheets of numbers, and only sheet "
            f"{self.sheets.index(full[0]) + 1} was read. The import choices offer the others."
        )
        return full[0], (warning,)

    def blocks(self, name: str) -> Generator[str]:
        if name not in self._sheets:
            raise UnclearTableError(
                f"The workbook has no sheet “{name}”. "
                f"Choose one of {wording.quoted_list(self._sheets)}."
            )
        lines: list[str] = []
        size = 0
        with closing(self._lines(name)) as rows:
            for line in rows:
                lines.append(line)
                size += len(line)
                if size >= decoding.BLOCK_CHARACTERS:
                    self._file.report()
                    yield "".join(lines)
                    lines, size = [], 0
        yield "".join(lines)

    def _lines(self, name: str) -> Generator[str]:
        sheet = self._sheets[name]
        # The size that a sheet states is often wrong.
        sheet.reset_dimensions()
        for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
            if number > MAX_ROWS:
                raise CdvecError("The sheet has more rows than Excel allows. Save it again.")
            cells = map(_text, row[: limits.MAX_CHANNELS + 1]) if row else ()
            yield "\t".join(cells).rstrip("\t") + "\n"

    def _numeric_rows(self, name: str) -> int:
        with closing(self._lines(name)) as rows:
            lines = [line[:200].rstrip("\n") for line in islice(rows, _PEEK_ROWS)]
        cells = dialect.split(lines, dialect.find_separator(lines))
        filled = ([cell for cell in row if cell.strip()] for row in cells)
        return sum(2 * len(dialect.value_columns(row)) >= len(row) for row in filled if row)


@contextmanager
def opened(path: Path, progress: Progress) -> Iterator[Workbook]:
    with zipfile.ZipFile(path) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
    limits.check_unpacked(unpacked, path.stat().st_size)

    import openpyxl

    with _ReportingFile(path, progress) as file:
        book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        with closing(book):
            yield Workbook(book, file)


def _text(cell: object) -> str:
    if isinstance(cell, float):
        # Excel keeps 15 digits; the rest is noise from its arithmetic.
        return f"{cell:.15g}" if abs(cell) < 1e9 else repr(cell)
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return str(int(cell))
    if isinstance(cell, timedelta):
        return wording.clock(cell.total_seconds(), 6).replace("−", "-")
    # A clock reading past midnight falls on the first day of Excel's calendar.
    if isinstance(cell, datetime) and cell.year <= 1904:
        return str(cell.time())
    return str(cell).translate(_SPACED)
