"""Where the headings and the data lie in a table, judged from its first lines."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from cdvec.io.formats import limits
from cdvec.io.formats.choices import NONE, ImportChoices
from cdvec.io.formats.tables import decoding, dialect, header, headings, numbers, stamps
from cdvec.io.formats.tables.dialect import TextRow
from cdvec.model import wording
from cdvec.model.errors import CdvecError, UnclearTableError

_SAMPLE_CELLS = 3000
_THOUSANDS = re.compile(r"(^|,)-?[1-9]\d{0,2},\d{3}(\D|$)")


class NoDataError(CdvecError):
    def __init__(self) -> None:
        super().__init__(
            "The file holds no numeric signal data. Open a table with one column for each signal "
            "and one row for each sample."
        )


@dataclass(frozen=True)
class TableLayout:
    separator: str
    names: tuple[str, ...]
    """One for each column; blank where there is no heading."""
    units: tuple[str, ...]
    first_line: int = 0
    """How many lines lie above the data."""
    header_row: int = NONE
    stamp_columns: frozenset[int] = frozenset()
    """The columns, from 0, that hold dates or clock readings."""
    decimal_mark: str | None = None
    """What the table as a whole uses, for columns that do not show it themselves."""
    titles: tuple[str, ...] = ()


def find_layout(lines: Sequence[str], separator: str, choices: ImportChoices) -> TableLayout:
    rows = [_trimmed(row) for row in dialect.split_head(lines, separator)]
    _refuse_signals_in_rows(rows)
    sample = _data_sample(rows[choices.header_row or 0 :])
    counts = Counter(index for row in sample for index in dialect.value_columns(row))
    columns = {index for index, count in counts.items() if 2 * count > len(sample)} or set(counts)
    widths = Counter(map(len, sample))
    usual = widths.most_common(1)[0][0]
    first = _first_data_row(rows, columns, choices.header_row)
    shape = header.RowShape(
        separator, usual, columns, rows[first : first + _SAMPLE_CELLS // usual + 2]
    )

    names_row, units_row = header.find_rows(rows[:first], shape, choices.header_row)
    names, units = (
        header.aligned(rows[number - 1], lines[number - 1], shape) if number else []
        for number in (names_row, units_row)
    )
    if separator == "," and choices.separator is None:
        _refuse_split_numbers(len(names), shape)
    common = (width for width, count in widths.items() if count > len(sample) / 50 and not names)
    width = max(len(names), usual, *common)
    limits.check_channels(width)
    labels = [headings.name_and_unit(name) for name in _padded(names, width)]
    mark = numbers.proven_mark(cell for row in _spread(rows[first:]) for cell in row)
    return TableLayout(
        separator,
        names=tuple(name for name, _ in labels),
        units=tuple(
            own or headings.bare_unit(below)
            for (_, own), below in zip(labels, _padded(units, width), strict=True)
        ),
        first_line=first,
        header_row=names_row,
        stamp_columns=stamp_columns(sample),
        decimal_mark=mark or ("." if separator == "," else None),
        titles=tuple(line for number, line in enumerate(lines[:first], 1) if number != names_row),
    )


def stamp_columns(rows: Sequence[TextRow]) -> frozenset[int]:
    votes: Counter[int] = Counter()
    for row in rows:
        for index, cell in enumerate(row):
            votes[index] += 1 if stamps.is_stamp(cell) else -bool(numbers.spelling(cell))
    return frozenset(index for index, vote in votes.items() if vote > 0)


def _spread(rows: list[TextRow]) -> list[TextRow]:
    """A sample of rows, spread evenly over those given."""
    filled = [row for row in rows if row]
    step = min(sum(map(len, filled)) // _SAMPLE_CELLS, len(filled) // 8) + 1
    # An odd step, because a slower channel often fills every other row.
    return filled[:: step | 1]


def _data_sample(rows: list[TextRow]) -> list[TextRow]:
    sample = [row for row in _spread(rows) if any(map(dialect.is_value, row))]
    if len(sample) < 2:
        raise NoDataError
    return sample


def _refuse_signals_in_rows(rows: list[TextRow]) -> None:
    width = max(map(len, rows), default=0)
    is_wide = width > max(100, len(rows)) and not any(map(_is_words, rows))
    if is_wide and any(map(dialect.is_value, max(rows, key=len)[:10])):
        raise CdvecError(decoding.IN_ROWS)


def _is_words(row: TextRow) -> bool:
    return 2 * sum(map(dialect.is_text, row[:100])) > len(row[:100])


def _first_data_row(rows: list[TextRow], columns: set[int], header_row: int | None) -> int:
    filled = [index for index in range(header_row or 0, len(rows)) if rows[index]]
    for place, index in enumerate(filled):
        following = [rows[later] for later in filled[place + 1 : place + 4]]
        cells = [cell for column, cell in enumerate(rows[index]) if column in columns]
        is_data = any(map(str.strip, cells)) and not any(map(dialect.is_text, cells))
        if is_data and not _is_title(rows[index], following, columns):
            break
    else:
        raise NoDataError
    if header_row is None and following and _numbers_columns(rows[index], following[-1]):
        return index + 1
    # One spoilt cell does not make the first row of data a row of headings.
    above = filled[max(place - 2, 0) : place]
    if index - 1 in above and _is_spoilt(rows[above[-1]], columns):
        is_headed = len(above) == 2 and not dialect.value_columns(rows[above[0]])
        if header_row is not None or (is_headed and header.could_be_names(rows[above[0]], columns)):
            return above[-1]
    return index


def _is_title(row: TextRow, following: list[TextRow], columns: set[int]) -> bool:
    """Whether a row without text is a rule, a row of headings, or a number among the titles."""
    if all(not cell.strip(" -") or _has_unit_name(cell) for cell in row):
        return not following or not all(map(_has_unit_name, filter(None, following[-1])))
    return any(
        _is_words(later)
        and not dialect.value_columns(later) & columns
        and (len(columns) == 1 or not columns <= dialect.value_columns(row))
        for later in following
    )


def _has_unit_name(cell: str) -> bool:
    """Whether the cell reads as a number with a unit, as the heading “1st” does."""
    number = numbers.spelling(cell)
    return number is not None and number.unit != ""


def _is_spoilt(row: TextRow, columns: set[int]) -> bool:
    return len(row) > max(columns) and 2 * len(columns & dialect.value_columns(row)) >= len(columns)


def _numbers_columns(row: TextRow, later: TextRow) -> bool:
    """Whether the row is the 0, 1, 2 that pandas writes above columns without names."""
    cells = row[1:] if row[0] == "" else row
    if len(cells) < 2 or cells != [str(number) for number in range(len(cells))]:
        return False
    unlike = [cell for cell in later[len(row) - len(cells) :] if not re.fullmatch(r"\d", cell)]
    # A first row of data can also be 0, 1: a time and a cosine.
    return len(unlike) == len(cells) and (len(row) > 2 or not later[0].startswith(("0.0", "0,0")))


def _refuse_split_numbers(name_count: int, shape: header.RowShape) -> None:
    """Refuse a table in which commas part both the cells and numbers such as “0,5”."""
    rows = [row for row in shape.rows if row]
    if name_count >= shape.width:
        return
    has_points = any("." in cell for row in rows for cell in row)
    widest = [",".join(row) for row in rows if len(row) == max(shape.width, name_count + 1)]
    narrower = sum(len(row) < shape.width for row in rows)
    has_thousands = (narrower or name_count) and all(map(_THOUSANDS.search, widest))
    has_decimals = not has_points if name_count else dialect.splits_decimals(rows)
    if widest and (has_decimals or (has_thousands and has_points)):
        headed = f" under {wording.counted(name_count, 'heading')}" if name_count else ""
        raise UnclearTableError(
            f"Rows such as “{widest[0][:60]}” have {shape.width} cells{headed}: commas seem to "
            "serve both inside numbers and between them. Export the table with semicolons or "
            "tabs between the cells, or, if the comma is nothing but the separator, choose it "
            "as such in the window."
        )


def _trimmed(row: TextRow) -> TextRow:
    while row and not row[-1].strip():
        row.pop()
    return row


def _padded(row: TextRow, width: int) -> TextRow:
    return (row + [""] * width)[:width]
