"""Which of the rows above the data name the columns, and which give their units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from cdvec.io.formats.choices import NONE
from cdvec.io.formats.tables import dialect, headings, numbers, stamps
from cdvec.io.formats.tables.dialect import TextRow


@dataclass(frozen=True)
class RowShape:
    """What the rows of data look like."""

    separator: str
    width: int
    columns: set[int]
    """Those, from 0, that mostly hold values."""
    rows: list[TextRow]
    """The first few."""


def could_be_names(row: TextRow, columns: set[int]) -> bool:
    named = sum(bool(re.search(r"\w", cell)) for cell in row)
    return named >= max(min(len(columns), 2), len(columns) / 2) and any(map(dialect.is_text, row))


def find_rows(above: list[TextRow], shape: RowShape, chosen: int | None) -> tuple[int, int]:
    """The numbers, from 1, of the row of names and the row of units; NONE where there is none."""
    if chosen is None:
        found = [n for n, row in enumerate(above, 1) if could_be_names(row, shape.columns)]
        if above and not above[-1]:
            # A short row that a blank line parts from the data is a title, not the headings.
            found = [n for n in found if len(above[n - 1]) >= len(shape.columns)]
        named = [n for n in found if not _is_units(above[n - 1])] or found
        # Of several rows of headings, the one that names the time column names the others.
        timed = [n for n in named if named[-1] - n < 4 and _names_time(above[n - 1], shape)]
        chosen = (timed or named or [NONE])[-1]
    if chosen == NONE:
        return NONE, NONE
    units = (n for n, row in enumerate(above[chosen:], chosen + 1) if _is_units(row))
    return chosen, next(units, NONE)


def aligned(row: TextRow, line: str, shape: RowShape) -> TextRow:
    """A row of headings, with each one over its own column. `line` is its text."""
    if row and re.match(r"[#%] ?\w", row[0]):
        row = [row[0][1:], *row[1:]]
    if shape.separator != dialect.SPACES:
        return ["", *row] if _lacks_first_heading(row, shape) else row
    # Spaces also occur inside headings.
    line = line.strip().lstrip("#%").strip()
    with_units = re.findall(r"\S+(?: [(\[][^)\]]*[)\]])?", line)
    for way in (row, with_units, re.split(r"\s{2,}|\t", line)):
        if len(way) == shape.width and way[0] not in "#%":
            return way
    shorter = row if '"' in line else with_units
    return ["", *shorter] if _lacks_first_heading(shorter, shape) else []


def _lacks_first_heading(row: TextRow, shape: RowShape) -> bool:
    """Whether the row of headings is one cell short because the first column has none.

    R leaves out the heading of its row numbers, and a space can part a date from its time.
    """
    sample = [cells for cells in shape.rows if len(cells) == shape.width][:20]
    if not row or len(row) != shape.width - 1 or len(sample) < 3:
        return False
    if all(map(stamps.is_stamp, sample[0][:2])):
        return True
    first = int(sample[0][0]) if re.fullmatch(r"[0-9]{1,12}", sample[0][0]) else 1
    if [cells[0] for cells in sample] != [str(first + n) for n in range(len(sample))]:
        return False
    if headings.is_time(headings.name_and_unit(row[0])[0]):
        return _rises([cells[1] for cells in sample], strictly=first != 1)
    return first == 1 and not headings.is_counter(row[0])


def _rises(cells: Sequence[str], *, strictly: bool) -> bool:
    values = [(number.value(".") or 0) for cell in cells if (number := numbers.spelling(cell))]
    return values == sorted(set(values) if strictly else values)


def _is_units(row: TextRow) -> bool:
    cells = [cell.strip() for cell in row if cell.strip()]
    units = [cell for cell in cells if headings.is_unit(cell) or cell[0] in "(["]
    return 2 * len(units) > len(cells) or (2 * len(units) == len(cells) and len(cells) > 2)


def _names_time(row: TextRow, shape: RowShape) -> bool:
    is_whole = len(row) >= len(shape.columns) and not dialect.value_columns(row)
    return is_whole and any(map(headings.is_time, row))
