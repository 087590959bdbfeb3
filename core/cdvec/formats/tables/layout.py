"""Where the headings and the data lie in a table, judged from its first lines."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from cdvec import wording
from cdvec.errors import CdvecError, UnclearTableError
from cdvec.formats import limits
from cdvec.formats.choices import NONE, ImportChoices
from cdvec.formats.tables import decoding, dialect, headings, numbers, stamps

Row = list[str]
_SAMPLE_CELLS = 3000


class NoDataError(CdvecError):
    def __init__(self) -> None:
        super().__init__(
            "The file holds no numeric signal data. Open a table with one column for each signal "
            "and one row for each sample."
        )


@dataclass(frozen=True)
class Layout:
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


def split_head(lines: Sequence[str], separator: str) -> list[Row]:
    """The cells of each line. A quoted heading that wraps counts as on its first line."""
    lines = list(lines)
    for index in range(min(len(lines) - 1, 50)):
        for last in range(index + 1, min(index + 6, len(lines))):
            if re.search(r'(^|[\t;,|])"[^"]*$', lines[index]) and lines[index].count('"') % 2:
                if '"' not in "".join(lines[last : last + 3]):
                    break
                lines[index], lines[last] = f"{lines[index]} {lines[last]}", ""
    return dialect.split(lines, separator)


def find_layout(lines: Sequence[str], separator: str, choices: ImportChoices) -> Layout:
    rows = [_trimmed(row) for row in split_head(lines, separator)]
    floor = choices.header_row or 0
    sample = _data_sample(rows[floor:])
    counts = Counter(index for row in sample for index in _value_columns(row))
    data_columns = {index for index, count in counts.items() if 2 * count > len(sample)}
    width = Counter(map(len, sample)).most_common(1)[0][0]
    if width > 100 and width > len(rows) and not any(map(_is_words, rows)):
        raise CdvecError(decoding.IN_ROWS)

    first = _first_data_row(rows, floor, data_columns or set(counts), choices.header_row is None)
    header, units_row = _heading_rows(rows[:first], data_columns, choices.header_row)
    data = rows[first : first + _SAMPLE_CELLS // width + 2]
    names = _fitted(rows, lines, header, separator, data, width)
    units = _fitted(rows, lines, units_row, separator, data, width)
    if separator == ",":
        _refuse_split_decimals(names, data, width, choices)
    width = max(len(names), *map(len, sample if not names else [[""] * width]))
    limits.check_channels(width)
    labels = [headings.name_and_unit(name) for name in _padded(names, width)]
    mark = numbers.proven_mark(cell for row in sample for cell in row)
    return Layout(
        separator,
        names=tuple(name for name, _ in labels),
        units=tuple(
            own or headings.bare_unit(below)
            for (_, own), below in zip(labels, _padded(units, width), strict=True)
        ),
        first_line=first,
        header_row=NONE if header is None else header + 1,
        stamp_columns=stamp_columns(sample),
        decimal_mark=mark or ("." if separator == "," and width > 1 else None),
        titles=tuple(line for index, line in enumerate(lines[:first]) if index != header),
    )


def stamp_columns(rows: Sequence[Row]) -> frozenset[int]:
    votes: Counter[int] = Counter()
    for row in rows:
        for index, cell in enumerate(row):
            votes[index] += 1 if stamps.is_stamp(cell) else -bool(numbers.spelling(cell))
    return frozenset(index for index, vote in votes.items() if vote > 0)


def _data_sample(rows: list[Row]) -> list[Row]:
    """Rows from all over the head that hold values."""
    filled = [row for row in rows if row]
    step = min(sum(map(len, filled)) // _SAMPLE_CELLS, len(filled) // 8) + 1
    # An odd step, because a slower channel often fills every other row.
    sample = [row for row in filled[:: step | 1] if _value_columns(row)]
    if len(sample) < 2:
        raise NoDataError
    return sample


def _value_columns(row: Row) -> set[int]:
    return {index for index, cell in enumerate(row) if dialect.is_value(cell)}


def _is_text(cell: str) -> bool:
    return bool(cell.strip()) and not dialect.is_value(cell) and not numbers.is_missing(cell)


def _is_words(row: Row) -> bool:
    return 2 * sum(map(_is_text, row)) > len(row)


def _first_data_row(rows: list[Row], floor: int, columns: set[int], may_be_header: bool) -> int:
    filled = [index for index in range(floor, len(rows)) if rows[index]]

    def is_data(index: int) -> bool:
        cells = [cell for column, cell in enumerate(rows[index]) if column in columns]
        return any(cell.strip() for cell in cells) and not any(map(_is_text, cells))

    # A lone number or date among the titles is followed by more text.
    for place, index in enumerate(filled):
        following = filled[place + 1 : place + 4]
        if is_data(index) and not _is_title(rows, index, following, columns):
            break
    else:
        raise NoDataError
    if may_be_header and following and _numbers_columns(rows[index], rows[following[-1]]):
        return index + 1
    # One spoilt cell does not make the first row of data a row of headings.
    above = filled[max(place - 2, 0) : place]
    if above and _is_spoilt(rows[above[-1]], columns):
        has_header = len(above) == 2 and _is_header(rows[above[0]], columns)
        if has_header or not may_be_header:
            return above[-1]
    return index


def _is_title(rows: list[Row], index: int, following: list[int], columns: set[int]) -> bool:
    row = rows[index]
    if all(cell.strip() in ("", "-", "--", "---") or _has_unit_name(cell) for cell in row):
        return not following or not all(map(_has_unit_name, filter(None, rows[following[-1]])))
    is_partial = not columns <= _value_columns(row) or len(columns) == 1
    return is_partial and any(
        _is_words(rows[later]) and not _value_columns(rows[later]) & columns for later in following
    )


def _has_unit_name(cell: str) -> bool:
    """A heading such as “1st” reads as a number with a unit."""
    number = numbers.spelling(cell)
    return number is not None and number.unit != ""


def _is_spoilt(row: Row, columns: set[int]) -> bool:
    return len(row) > max(columns) and 2 * len(columns & _value_columns(row)) >= len(columns)


def _numbers_columns(row: Row, later: Row) -> bool:
    """Whether the row is the 0, 1, 2 that pandas writes above columns without names."""
    cells = row[1:] if row[0] == "" else row
    if len(cells) < 2 or cells != [str(number) for number in range(len(cells))]:
        return False
    unlike = [cell for cell in later[len(row) - len(cells) :] if not re.fullmatch(r"\d", cell)]
    # Time and a cosine also begin with 0, 1.
    return len(unlike) == len(cells) and (len(row) > 2 or not later[0].startswith(("0.0", "0,0")))


def _is_header(row: Row, columns: set[int]) -> bool:
    named = sum(bool(re.search(r"\w", cell)) for cell in row)
    return named >= max(min(len(columns), 2), len(columns) / 2) and any(map(_is_text, row))


def _is_units(row: Row) -> bool:
    cells = [cell.strip() for cell in row if cell.strip()]
    units = [cell for cell in cells if headings.is_unit(cell) or cell[0] in "(["]
    return 2 * len(units) > len(cells) or (2 * len(units) == len(cells) and len(cells) > 2)


def _heading_rows(
    above: list[Row], columns: set[int], chosen: int | None
) -> tuple[int | None, int | None]:
    """The positions of the row of names and the row of units."""
    if chosen is None:
        found = [index for index, row in enumerate(above) if _is_header(row, columns)]
        named = [index for index in found if not _is_units(above[index])] or found
        # Of several rows of headings, the one that names the time column names the others.
        timed = [i for i in named[-4:] if _names_time(above[i], columns) and named[-1] - i < 4]
        chosen = (timed or named or [-1])[-1] + 1
    if chosen == NONE:
        return None, None
    units = (i for i in range(chosen, len(above)) if above[i] and _is_units(above[i]))
    return chosen - 1, next(units, None)


def _names_time(row: Row, columns: set[int]) -> bool:
    return not _value_columns(row) and len(row) >= len(columns) and any(map(headings.is_time, row))


def _fitted(
    rows: list[Row], lines: Sequence[str], index: int | None, separator: str, data: list[Row],
    width: int,
) -> Row:  # fmt: skip
    """A row of headings, with each one over its own column."""
    if index is None:
        return []
    row = list(rows[index])
    if row and re.match(r"[#%] ?\w|[#%]$", row[0]) and (row[0][1:] or len(row) > width):
        row = [row[0][1:], *row[1:]] if row[0][1:] else row[1:]
    if separator == dialect.SPACES and len(row) != width:
        line = lines[index].strip().lstrip("#%").strip()
        with_units = re.findall(r"\S+(?: [(\[][^)\]]*[)\]])?", line)
        row = min((with_units, re.split(r"\s{2,}|\t", line)), key=lambda r: abs(len(r) - width))
    sample = [cells for cells in data if len(cells) == width][:3]
    if len(row) == width - 1 and len(sample) == 3:
        # R leaves out the heading of its row numbers, and a space can part a date from its time.
        numbered = [cells[0] for cells in sample] == ["1", "2", "3"] and not headings.is_time(
            row[0]
        )
        if (numbered and not headings.is_counter(row[0])) or {0, 1} <= stamp_columns(sample):
            return ["", *row]
    return [] if separator == dialect.SPACES and len(row) != width else row


def _refuse_split_decimals(names: Row, data: list[Row], width: int, choices: ImportChoices) -> None:
    if choices.separator is not None or choices.decimal_mark == ".":
        return
    has_points = any("." in cell for row in data for cell in row)
    too_wide = 0 < len(names) < width and not has_points
    if too_wide or (not names and dialect.splits_decimals(data)):
        headed = f" under {wording.counted(len(names), 'heading')}" if names else ""
        raise UnclearTableError(
            f"Rows such as “{','.join(data[0])[:60]}” have {width} cells{headed}: commas seem to "
            "serve both inside numbers and between them. Export the table with semicolons or "
            "tabs between the cells, or choose the comma as separator if it is nothing else."
        )


def _trimmed(row: Row) -> Row:
    while row and not row[-1].strip():
        row.pop()
    return row


def _padded(row: Row, width: int) -> Row:
    return (row + [""] * width)[:width]
