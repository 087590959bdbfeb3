"""How a table's lines divide into cells."""

import csv
import re
from collections.abc import Sequence

from cdvec.io.formats.tables import numbers, stamps

TextRow = list[str]
SPACES = " "
SEPARATORS = ("\t", ";", ",", "|", SPACES)

_SAMPLE_LINES = 40
_SAMPLE_LETTERS = 500
_DECLARED = re.compile(r'"?sep=(.)"?', re.IGNORECASE)
_OPEN_QUOTE = re.compile(r'(^|[\t;,|])"[^"]*$')
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_NEVER_A_WHOLE_NUMBER = re.compile(r"0\d+|-0")


def is_value(cell: str) -> bool:
    return numbers.spelling(cell) is not None or stamps.is_stamp(cell)


def is_text(cell: str) -> bool:
    return bool(cell.strip()) and not is_value(cell) and not numbers.is_missing(cell)


def value_columns(row: TextRow) -> set[int]:
    return {index for index, cell in enumerate(row) if is_value(cell)}


def split(lines: Sequence[str], separator: str) -> list[TextRow]:
    """The cells of each line. A stray quotation mark does not swallow the lines after it."""
    if separator == SPACES:
        return [
            ["".join(word) for word in _WORD.findall(line)] if '"' in line else line.split()
            for line in lines
        ]
    rows = list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
    if len(rows) == len(lines):
        return rows
    return [split([line], separator)[0] for line in lines]


def split_head(lines: Sequence[str], separator: str) -> list[TextRow]:
    """As `split`, but a quoted heading that wraps counts as being on its first line."""
    lines = list(lines)
    for index in range(min(len(lines), _SAMPLE_LINES)):
        for last in range(index + 1, min(index + 30, len(lines))):
            is_open = lines[index].count('"') % 2 and _OPEN_QUOTE.search(lines[index])
            if not is_open or '"' not in "".join(lines[last : last + 3]):
                break
            lines[index], lines[last] = f"{lines[index]} {lines[last]}", ""
    return split(lines, separator)


def find_separator(lines: Sequence[str]) -> str:
    """The separator that turns the most of the text into numbers and times."""
    filled = [line[:_SAMPLE_LETTERS] for line in lines if line.strip()]
    if filled and (declared := _DECLARED.fullmatch(filled[0].strip())):
        return declared[1]
    sample = filled[:: len(filled) // _SAMPLE_LINES + 1]
    scores = {separator: _score(sample, separator) for separator in SEPARATORS}
    # Titles contain spaces and numbers, which must not make the space look like a separator.
    best = next(each for each, score in scores.items() if score >= 0.9 * max(scores.values()))
    if not scores[best] or _is_one_column(lines, sample, best):
        return "\t"
    return best


def splits_decimals(rows: Sequence[Sequence[str]]) -> bool:
    """Whether cells such as 004 or -0 show that decimal commas were taken for separators."""
    cells = [cell.strip() for row in rows for cell in row]
    whole = [cell for cell in cells if re.fullmatch(r"-?\d+", cell)]
    if any("." in cell and numbers.spelling(cell) for cell in cells):
        return False
    # A logger that pads with zeros pads every number alike.
    is_padded = len({len(cell.lstrip("-")) for cell in whole}) == 1
    return not is_padded and any(_NEVER_A_WHOLE_NUMBER.fullmatch(cell) for cell in whole)


def _score(lines: list[str], separator: str) -> float:
    rows = split(lines, separator)
    values = [[cell for cell in row if is_value(cell)] for row in rows if len(row) > 1]
    if separator == ",":
        # “0,5 120,5” is two numbers, not 0, 5120 and 5.
        values = [[c for c in row if ":" in c or not re.search(r"\d \d", c)] for row in values]
    # Only digits count, or a separator would score for the other separators in its cells.
    return sum(letter.isdigit() for row in values for cell in row for letter in cell)


def _is_one_column(lines: Sequence[str], sample: list[str], separator: str) -> bool:
    """Whether the would-be separator is part of each number, as in “0,5” or “0.5 mV”."""
    if separator not in (",", SPACES) or 2 * sum(map(is_value, sample)) <= len(sample):
        return False
    if separator == SPACES:
        return all(len(line.split()) < 2 or not is_value(line.split()[1]) for line in sample)
    first = next((index for index, line in enumerate(lines) if is_value(line)), 0)
    if first and "," in lines[first - 1]:
        return False
    is_headed = first > 0 and bool(lines[first - 1].strip())
    rows = split([line for line in lines[first : first + 500] if is_value(line)], ",")
    before, after = {row[0] for row in rows}, {row[-1] for row in rows}
    # As a column of its own, a lone digit would be a marker, which has few values.
    has_tenths = len(after) > 5 and after <= set("0123456789") and "." not in "".join(before)
    return is_headed or splits_decimals(rows) or before == {"0"} or has_tenths
