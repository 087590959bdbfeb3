"""A quick look at the start of a table, for the import dialog."""

import hashlib
import re
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from cdvec.io.formats import delimited, excel, guard
from cdvec.io.formats.choices import NO_CHOICES, NONE, ImportChoices
from cdvec.io.formats.registry import format_of
from cdvec.io.formats.tables import decoding, dialect, layout, workbook
from cdvec.io.formats.tables.loading import TableFindings, read_table
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Recording

_BLOCKS = 2
_DATA_ROWS = 50


@dataclass(frozen=True, eq=False)
class Preview:
    """The start of a table, read with some choices."""

    reading: ImportChoices
    """The choices, with what the reader found in place of those that were left to it."""
    problem: CdvecError | None = None
    recording: Recording | None = None
    """While the timing is the problem, its channels are at 1 Hz, so that they can be drawn."""
    suggestion: ImportChoices | None = None
    """The choices, with the likeliest answer to the problem."""
    is_whole: bool = False
    sheets: tuple[str, ...] = ()
    """Empty for a text file."""
    rows: tuple[tuple[str, ...], ...] = ()
    first_data_row: int = NONE
    names: tuple[str, ...] = ()
    numeric_columns: tuple[int, ...] = ()
    stamp_columns: tuple[int, ...] = ()
    """Those that hold dates or clock readings."""


@dataclass
class _Source:
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    encoding: str | None = None


def is_table(path: Path) -> bool:
    """Whether import choices other than the rate apply to this file."""
    with suppress(CdvecError), guard.plain_errors(path):
        return format_of(path) in (delimited.FORMAT, excel.FORMAT)
    return False


def preview(path: Path, choices: ImportChoices, progress: Progress = SILENT) -> Preview:
    """Read the start of a table. An error is returned as `problem`, with what was understood."""
    found, source = TableFindings(), _Source()
    recording, problem = None, None
    text: list[str] = []
    try:
        with guard.plain_errors(path):
            with _blocks(path, choices, progress, source) as blocks:
                text = list(islice(blocks, _BLOCKS))
            recording = _read(path, text, choices, progress, found)
    except CdvecError as error:
        problem = error
    if problem is not None and found.signal_columns:
        by_row = replace(choices, rate_hz=1, time_column=NONE, signal_columns=found.signal_columns)
        with suppress(CdvecError), guard.plain_errors(path):
            recording = _read(path, text, by_row, progress, TableFindings())

    shape = found.layout or layout.TableLayout("", (), ())
    rows: list[list[str]] = []
    with suppress(CdvecError), guard.plain_errors(path):
        lines = found.head[: shape.first_line + _DATA_ROWS]
        rows = dialect.split_head(lines, found.separator or "\t")
    return Preview(
        replace(
            choices,
            sheet=source.sheet,
            encoding=source.encoding,
            separator=found.separator,
            decimal_mark=choices.decimal_mark or shape.decimal_mark,
            header_row=shape.header_row if found.layout else choices.header_row,
            time_column=found.time_column if found.numeric_columns else choices.time_column,
            time_unit=choices.time_unit or found.time_unit,
            signal_columns=found.signal_columns or choices.signal_columns,
        ),
        problem,
        recording,
        found.suggestion,
        is_whole=len(text) < _BLOCKS,
        sheets=source.sheets,
        rows=tuple(map(tuple, rows)),
        first_data_row=shape.first_line + 1 if found.layout else NONE,
        names=shape.names,
        numeric_columns=found.numeric_columns,
        stamp_columns=tuple(index + 1 for index in sorted(shape.stamp_columns)),
    )


def likeness(path: Path, progress: Progress = SILENT) -> str:
    """A key shared by files of one format with the same headings, or the same shape if none."""
    with guard.plain_errors(path):
        traits: list[object] = [format_of(path).name, path.suffix.lower()]
    if is_table(path):
        seen = preview(path, NO_CHOICES, progress)
        outline = [re.sub(r"[-\d]+", "", cell) for row in seen.rows[:1] for cell in row]
        traits += [seen.reading.separator, [name.casefold() for name in seen.names] or outline]
    return hashlib.sha256(ascii(traits).encode("ascii")).hexdigest()[:16]


@contextmanager
def _blocks(
    path: Path, choices: ImportChoices, progress: Progress, source: _Source
) -> Iterator[Generator[str]]:
    if format_of(path) is excel.FORMAT:
        with workbook.opened(path, progress) as book:
            source.sheets = book.sheets
            source.sheet = choices.sheet or book.find_sheet()[0]
            with closing(book.blocks(source.sheet)) as blocks:
                yield blocks
    else:
        source.encoding = choices.encoding or decoding.encoding_of(path)
        with closing(decoding.blocks(path, source.encoding, progress)) as blocks:
            yield blocks


def _read(
    path: Path, text: list[str], choices: ImportChoices, progress: Progress, found: TableFindings
) -> Recording:
    recording = read_table(iter(text), choices, progress, found)
    return guard.finish(recording, path, "", choices.rate_hz)
