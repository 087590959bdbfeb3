"""Marks and periods as a CSV table: ours, or one with onset and duration from another program."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from cdvec.io.csv_files import write_csv
from cdvec.io.exchange.stretch import Stretch, StretchKind
from cdvec.io.formats.tables import decoding, headings, numbers
from cdvec.model.errors import CdvecError
from cdvec.model.progress import Progress

_ROLES = {
    "start": r"start|onset|begin|from",
    "end": r"end|stop|offset|to",
    "duration": r"duration|length",
    "label": r"label|reason|name|description|text|trial_?type|note|comment|annotation",
    "kind": r"kind",
}
_KINDS: dict[str, StretchKind] = {"mark": "mark", "period": "period"}
_TOTALS = {"total", "totals", "sum", "summe", "gesamt", "mean", "average"}
_CLOCK = re.compile(r"(\d+):([0-5]\d):([0-5]\d(?:[.,]\d+)?)")
_MOST_TITLE_LINES = 30


def write(path: Path, stretches: Sequence[Stretch]) -> list[str]:
    rows = [(each.kind, each.start_s, each.end_s, each.label) for each in stretches]
    write_csv(path, ("kind", "start_s", "end_s", "label"), rows)
    return []


def read(path: Path, progress: Progress) -> list[Stretch]:
    lines = io.StringIO("".join(decoding.blocks(path, None, progress))).readlines()
    above, separator, header = _find_header(lines)
    places = {role: place for place, role in reversed(list(enumerate(map(_role, header))))}
    reader = csv.reader(lines[above + 1 :], delimiter=separator, skipinitialspace=True)
    rows = [(above + 1 + reader.line_num, row) for row in reader if "".join(row).strip()]
    if rows and all(map(headings.is_unit, rows[0][1])):
        units = map(headings.bare_unit, rows.pop(0)[1])
        header = [" ".join(pair) for pair in zip_longest(header, units, fillvalue="")]
    if rows:
        _refuse_totals(*rows[-1])
    cells = {
        line: {role: row[place].strip() for role, place in places.items() if place < len(row)}
        for line, row in rows
        if row != header
    }
    second = "end" if "end" in places else "duration"
    times = [row.get(role, "") for row in cells.values() for role in ("start", second)]
    mark = numbers.proven_mark(times) or ("." if separator == "," else None)
    start, other = (_TimeColumn.of(header[places[role]], mark) for role in ("start", second))

    stretches = []
    for line, row in cells.items():
        start_s = start.seconds(row.get("start", ""), line)
        is_instant = second == "duration" and numbers.is_missing(row.get(second) or "n/a")
        end_s = 0 if is_instant else other.seconds(row.get(second, ""), line)
        end_s += start_s if second == "duration" else 0
        if end_s < start_s:
            raise CdvecError(f"On line {line}, the end is before the start. Correct that line.")
        # The apostrophe keeps a spreadsheet from taking the text for a formula.
        label = re.sub(r"^'(?=\s*[=+\-@])", "", row.get("label", ""))
        kind = _KINDS.get(row.get("kind", "").casefold())
        stretches.append(
            Stretch(start_s, end_s, label, kind)
            if kind
            else Stretch.from_text(start_s, end_s, label)
        )
    return stretches


@dataclass(frozen=True)
class _TimeColumn:
    seconds_per_unit: float
    decimal_mark: str | None

    @classmethod
    def of(cls, heading: str, decimal_mark: str | None) -> "_TimeColumn":
        if re.search("sample|index|frame", heading, re.IGNORECASE):
            raise CdvecError(f"The column “{heading}” counts samples. Give the times in seconds.")
        unit = headings.time_unit(*headings.name_and_unit(heading))
        return cls(headings.SECONDS_IN[unit or "s"], decimal_mark)

    def seconds(self, cell: str, line: int) -> float:
        if clock := _CLOCK.fullmatch(cell):
            return int(clock[1]) * 3600 + int(clock[2]) * 60 + float(clock[3].replace(",", "."))
        number = numbers.spelling(cell)
        marks = [self.decimal_mark] if self.decimal_mark else [".", ","]
        values = {number.value(mark) for mark in marks} if number else {None}
        value = values.pop()
        if number is None or value is None or values or number.unit not in ("", "s"):
            raise CdvecError(
                f"On line {line}, “{cell}” is not clearly a time. Write seconds from the "
                "recording's start, such as 130.5, or h:mm:ss."
            )
        return value * (1 if number.unit else self.seconds_per_unit)


def _refuse_totals(line: int, row: list[str]) -> None:
    words = {cell.strip(" :").casefold() for cell in row}
    if words & _TOTALS and not words & _KINDS.keys():
        raise CdvecError(f"Line {line} seems to hold totals. Delete it, or give it another label.")


def _find_header(lines: list[str]) -> tuple[int, str, list[str]]:
    for index, line in enumerate(lines[:_MOST_TITLE_LINES]):
        for separator in ",;\t|":
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
            roles = set(map(_role, cells))
            if "start" in roles and roles & {"end", "duration"}:
                return index, separator, cells
    raise CdvecError(
        "The table has no headings for the times. Head one column “start” and another “end” "
        "or “duration”."
    )


def _role(heading: str) -> str:
    words = numbers.tidy(heading).casefold().lstrip("# ")
    fits = (role for role, names in _ROLES.items() if re.match(rf"({names})(time)?(\b|_)", words))
    return next(fits, "")
