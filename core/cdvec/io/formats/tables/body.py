"""The rows of a table, read block by block into columns."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from cdvec.io.formats import limits
from cdvec.io.formats.tables import bulk, dialect, numbers, stamps
from cdvec.io.formats.tables.layout import NoDataError, TableLayout
from cdvec.model import wording
from cdvec.model.arrays import Flags, Floats, Ints
from cdvec.model.errors import UnclearTableError

_MAX_FOOTER_ROWS = 50


@dataclass(frozen=True, eq=False)
class TextColumn:
    number: int
    """From 1."""
    name: str
    unit: str
    values: Floats
    """NaN where there is no number. A column of stamps has the three parts of each."""
    text_rows: Ints
    texts: Sequence[str]

    @property
    def has_stamps(self) -> bool:
        return self.values.ndim == 2

    @property
    def filled(self) -> Flags:
        return _filled(self.values)

    @cached_property
    def filled_count(self) -> int:
        return int(np.count_nonzero(self.filled))

    @property
    def is_text(self) -> bool:
        return len(self.texts) > self.filled_count

    @property
    def label(self) -> str:
        return f"“{self.name}”" if self.name else f"column {self.number}"

    def rows(self, first: int, stop: int) -> "TextColumn":
        low, high = np.searchsorted(self.text_rows, (first, stop))
        return replace(
            self,
            values=self.values[first:stop],
            text_rows=self.text_rows[low:high] - first,
            texts=self.texts[low:high],
        )


@dataclass(frozen=True, eq=False)
class TextTable:
    columns: tuple[TextColumn, ...]
    lines: Ints
    """Each row's line in the file, from 1."""
    warnings: tuple[str, ...] = ()

    def rows(self, first: int, stop: int, warning: str) -> "TextTable":
        """These rows only, with a warning about the others."""
        columns = tuple(column.rows(first, stop) for column in self.columns)
        return TextTable(columns, self.lines[first:stop], (*self.warnings, warning))


@dataclass
class _Growing:
    """A column while it is being read."""

    reader: numbers.NumberReader | None
    values: list[Floats] = field(default_factory=list)
    text_rows: list[Ints] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)
    was_full: bool = False
    """Whether every cell of the last block was a number."""

    def is_plain(self, mark: str | None) -> bool:
        """Whether the next block is likely to hold nothing but numbers with this mark."""
        reader = self.reader
        return bool(self.was_full and reader and not reader.unit and reader.mark in (mark, None))

    def read(self, cells: bulk.Cells) -> tuple[Floats, list[int]]:
        """The values, and the positions of the cells that hold text."""
        if isinstance(cells, np.ndarray):
            return np.where(np.isinf(cells), np.nan, cells), []
        values, texts = self.reader.read(cells) if self.reader else stamps.read(cells)
        self.was_full = not np.isnan(values).any()
        return values, texts


class BodyReader:
    """Takes blocks of whole lines, then gives the table."""

    def __init__(self, layout: TableLayout, chosen_mark: str | None = None) -> None:
        self._layout = layout
        self._mark = chosen_mark or layout.decimal_mark
        self._columns = [
            _Growing(
                None
                if index in layout.stamp_columns
                else numbers.NumberReader(chosen_mark, layout.decimal_mark)
            )
            for index in range(len(layout.names))
        ]
        self._next_line = layout.first_line + 1
        self._row_count = 0
        self._lines: list[Ints] = []
        self._text_lines: list[int] = []
        self._ragged_lines: list[int] = []
        self._last_lines: list[str] = []
        self._was_cut = False

    def add(self, block: str) -> None:
        whole, line_end, unfinished = block.rpartition("\n")
        if line_end:
            self._add_lines(whole)
            self._last_lines = (self._last_lines + whole.rsplit("\n", 20)[-20:])[-20:]
        if unfinished.strip():
            self._was_cut = _is_cut(unfinished, self._last_lines, self._layout.separator)
            if not self._was_cut:
                self._add_lines(unfinished)

    def table(self) -> TextTable:
        if self._row_count == 0:
            raise NoDataError
        if len(self._ragged_lines) > max(3, self._row_count / 20):
            raise UnclearTableError(
                f"Line {self._ragged_lines[0]} and {len(self._ragged_lines) - 1} more do not have "
                f"the {wording.counted(len(self._columns), 'cell')} of the other rows, so it is "
                "unclear which value belongs to which column. Check the separator, or export the "
                "table with tabs or semicolons between the cells."
            )
        columns = tuple(self._finished(index) for index in range(len(self._columns)))
        lines = np.concatenate(self._lines)
        return _without_footer(TextTable(columns, lines, self._warnings(lines[-1])))

    def _add_lines(self, text: str) -> None:
        if text.strip():
            self._add_rows(self._cells(text.rstrip("\n")))
        self._next_line += text.count("\n") + 1

    def _cells(self, text: str) -> Sequence[bulk.Cells]:
        """The lines' cells, column by column."""
        separator, width = self._layout.separator, len(self._columns)
        plain = {i for i, column in enumerate(self._columns) if column.is_plain(self._mark)}
        cells = bulk.columns(text, separator, width, plain, self._mark)
        if cells is not None:
            return cells
        rows = dialect.split(text.split("\n"), separator)
        for index in [index for index, row in enumerate(rows) if len(row) != width]:
            rows[index] = self._squared(rows[index], self._next_line + index)
        return list(zip(*rows, strict=True))

    def _squared(self, row: list[str], line: int) -> list[str]:
        """Pad or cut a row to the table's width. If its values may have shifted, blank it."""
        width = len(self._columns)
        slid = any(map(dialect.is_value, row[width:])) or (
            self._layout.separator == dialect.SPACES and len(row) < width
        )
        if slid and row and dialect.is_value(row[0]):
            self._ragged_lines.append(line)
            return ["NaN"] * width
        return (row + [""] * width)[:width]

    def _add_rows(self, cells: Sequence[bulk.Cells]) -> None:
        read = [column.read(own) for column, own in zip(self._columns, cells, strict=True)]
        kept = np.logical_or.reduce([_filled(values) for values, _ in read])
        for row in np.flatnonzero(~kept).tolist():
            words = [word for own in cells if (word := str(own[row]).strip())]
            kept[row] = any(map(numbers.is_missing, words))
            if words and not kept[row]:
                self._text_lines.append(self._next_line + row)
        places = self._row_count + np.cumsum(kept) - 1
        for column, own, (values, text_rows) in zip(self._columns, cells, read, strict=True):
            rows = np.array(text_rows, np.int64)
            rows = rows[kept[rows]]
            shared: dict[str, str] = {}
            column.values.append(values[kept])
            column.text_rows.append(places[rows])
            texts = (str(own[row]) for row in rows.tolist())
            column.texts += [shared.setdefault(text, text.strip()) for text in texts]
        self._lines.append(self._next_line + np.flatnonzero(kept))
        self._row_count += int(kept.sum())
        limits.check_samples(self._row_count)

    def _finished(self, index: int) -> TextColumn:
        column = self._columns[index]
        values, column.values = np.concatenate(column.values), []
        unit = self._layout.units[index] or (column.reader and column.reader.unit) or ""
        rows = np.concatenate(column.text_rows)
        return TextColumn(index + 1, self._layout.names[index], unit, values, rows, column.texts)

    def _warnings(self, last_line: int) -> tuple[str, ...]:
        among_data = [line for line in self._text_lines if line < last_line]
        found = (
            (among_data, "Lines of text among the data were skipped"),
            (self._ragged_lines, "Rows with too many or too few cells are treated as missing"),
        )
        warnings = [f"{what}: {on_lines(lines)}." for lines, what in found if lines]
        if self._was_cut:
            warnings.append("The file ends in the middle of a row, which was left out.")
        return tuple(warnings)


def read_body(
    blocks: Iterable[str], layout: TableLayout, chosen_mark: str | None = None
) -> TextTable:
    """The table in `blocks`, which begin at its first row of data."""
    reader = BodyReader(layout, chosen_mark)
    for block in blocks:
        reader.add(block)
    return reader.table()


def on_lines(lines: Sequence[int] | Ints) -> str:
    return f"line {lines[0]}" + (f" and {len(lines) - 1} more" if len(lines) > 1 else "")


def _filled(values: Floats) -> Flags:
    return np.isfinite(values) if values.ndim == 1 else np.isfinite(np.fmin(*values.T[:2]))


def _is_cut(line: str, before: list[str], separator: str) -> bool:
    """Whether a last line without a line end has fewer cells or decimals than all before it."""
    *others, row = dialect.split([*filter(str.strip, before), line], separator)
    others = [other for other in others if other and dialect.is_value(other[0])]
    if len(others) < 5 or not row or not re.match(r"\s*[-+\d]", row[0]):
        return False
    if len(row) < min(map(len, others)):
        return True
    decimals = {_decimals(other[-1]) for other in others}
    return len(decimals) == 1 and _decimals(row[-1]) < min(decimals) and len(row[-1]) > 0


def _decimals(cell: str) -> int:
    match = re.search(r"[.,](\S*)", cell)
    return 99 if numbers.is_missing(cell) and cell != "-" else len(match[1]) if match else 0


def _without_footer(table: TextTable) -> TextTable:
    """Drop the last rows, such as totals, that have a word where others have a number."""
    count = len(table.lines)
    worded = {
        row
        for column in table.columns
        if not column.is_text
        for row in column.text_rows[-_MAX_FOOTER_ROWS:].tolist()
    }
    stop = count
    while stop - 1 in worded and stop > 1:
        stop -= 1
    if stop == count:
        return table
    warning = f"Rows with text below the data were left out: {on_lines(table.lines[stop:])}."
    return table.rows(0, stop, warning)
