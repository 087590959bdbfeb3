"""Results as tidy tables, with one line of headings that R, SPSS and Prism take as they are."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from cdvec.io.csv_files import write_csv
from cdvec.io.files import atomic_write
from cdvec.model import wording
from cdvec.model.result import DIRECTIONS, Result
from cdvec.reports.content import DISCLAIMER
from cdvec.reports.findings import Findings
from cdvec.reports.writing import kind_of
from cdvec.study.cohort.columns import COLUMNS, RELEASED_COLUMNS, Value, record_of
from cdvec.study.cohort.rows import Cohort, Row
from cdvec.study.cohort.variables import CouplingVariable

TABLE_KINDS = {".xlsx": "Excel workbook", ".csv": "CSV"}
VECTOR_KINDS = {".csv": "CSV"}
LONGEST_SPSS_NAME = 64
_COHORT_ONLY = ("p_fdr_", "control_", "compared", "counted", "rhythm_p_fdr_", "rhythm_control_")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Sheet:
    name: str
    meanings: dict[str, str]
    """What each column holds, by its heading."""
    lines: Sequence[Sequence[Value]]


def recording_sheets(findings: Findings, *, identify: bool = False) -> list[Sheet]:
    return [_results(findings.rows(identify=identify), _COHORT_ONLY, identify), _notes([])]


def cohort_sheets(cohort: Cohort, *, identify: bool = False) -> list[Sheet]:
    notes = [*cohort.warnings, *(length.sentence for length in cohort.lengths)]
    return [_results(cohort.rows, (), identify), _by_person(cohort), _notes(notes)]


def key_path(path: Path) -> Path | None:
    """Where the key to a CSV table goes; a workbook holds its own."""
    is_csv = kind_of(path, TABLE_KINDS) == ".csv"
    return path.with_name(f"{path.stem}-column-key.csv") if is_csv else None


def write_tables(sheets: Sequence[Sheet], path: Path) -> None:
    """Write a workbook of all the sheets, or a CSV file of the first with its key beside it."""
    if beside := key_path(path):
        write_csv(path, list(sheets[0].meanings), sheets[0].lines)
        write_csv(beside, ["column", "meaning"], sheets[0].meanings.items())
        return
    key = [(sheet.name, *item) for sheet in sheets for item in sheet.meanings.items()]
    _write_workbook(
        [*sheets, Sheet("Key", dict.fromkeys(("sheet", "column", "meaning"), ""), key)], path
    )


def write_vectors(result: Result, path: Path) -> None:
    """Write a line for each rank. The null band is empty beyond k2, and without a test."""
    ranks = max(len(answer.y_to_x.vector) for answer in result.answers)
    columns: dict[str, Sequence[Value]] = {"rank": range(1, ranks + 1)}
    for prefix, answer in (("", result), ("rhythm_", result.rhythm)):
        for key, each in answer.directions.items() if answer else ():
            columns[f"{prefix}vector_{key}"] = each.vector.tolist()
            columns[f"{prefix}null_low_{key}"] = each.null.low.tolist() if each.null else []
            columns[f"{prefix}null_high_{key}"] = each.null.high.tolist() if each.null else []
    write_csv(path, list(columns), zip_longest(*columns.values()))


def _results(rows: Sequence[Row], without: tuple[str, ...], identify: bool) -> Sheet:
    without += () if identify else ("recording",)
    columns = [(each.name, each.meaning) for each in COLUMNS]
    records = [record_of(row) for row in rows]
    if identify:
        columns.insert(len(RELEASED_COLUMNS), ("path", "Where the recording's files were."))
        for record, row in zip(records, rows, strict=True):
            record["path"] = " + ".join(str(each.path or "") for each in row.entry.sources)
    meanings = {name: meaning for name, meaning in columns if not name.startswith(without)}
    return Sheet("Results", meanings, [[record[name] for name in meanings] for record in records])


def _by_person(cohort: Cohort) -> Sheet:
    """The values that the tests use, side by side, as paired tests in SPSS and Prism want them."""
    from cdvec.study.cohort.summary import cells_in, summarise

    summary = summarise(cohort)
    released = [CouplingVariable("c", key, False, cohort.names) for key in DIRECTIONS]
    variables = dict.fromkeys([*released, *summary.variables])
    periods = list(dict.fromkeys(period for _, period in summary.split if period is not None))
    meanings = {"participant": "The participant's code.", "group": "The participant's group."}
    labels = summary.people
    people: dict[tuple[str, str], dict[str, Value]] = {}
    for cell in (cell for each in variables for cell in cells_in(summary.split, each)):
        ending, within = "", "whole recordings"
        if cell.period is not None:
            ending = f"_{periods.index(cell.period) + 1}_{_as_name(cell.period)}".rstrip("_")
            within = f"the period {wording.quoted_list([cell.period])}"
        own = cell.variable.column
        control = re.sub("^(rhythm_)?", r"\1control_", own)
        for column, sample in ((own, cell.own), (control, cell.control)):
            for person, value in sample.values.items() if sample else ():
                name = (column + ending)[:LONGEST_SPSS_NAME]
                meanings[name] = f"The person's mean {column} in {within}."
                known: dict[str, Value] = {
                    "participant": labels[person],
                    "group": cell.group or None,
                }
                people.setdefault((cell.group, person), known)[name] = value
    return Sheet("By person", meanings, [list(map(each.get, meanings)) for each in people.values()])


def _as_name(text: str) -> str:
    return "_".join(re.findall("[a-z0-9]+", text.lower()))[:30]


def _notes(notes: Sequence[str]) -> Sheet:
    meanings = {"note": "What to know before relying on the results."}
    return Sheet("Notes", meanings, [[note] for note in (*notes, DISCLAIMER)])


def _write_workbook(sheets: Sequence[Sheet], path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    workbook = Workbook()
    workbook.remove(workbook.active)
    workbook.properties.creator = "cdvec"
    for sheet in sheets:
        page = workbook.create_sheet(sheet.name)
        for line in (list(sheet.meanings), *sheet.lines):
            page.append(list(_storable(line)))
        for column in page.columns:
            texts = [cell for cell in column if isinstance(cell.value, str)]
            for cell in texts:
                # openpyxl would store “=1+1” as a formula, and Excel make it one on editing.
                cell.quotePrefix, cell.data_type = cell.value.startswith(tuple("=+-@")), "s"
            column[0].font = Font(name="Calibri", size=11, bold=True)
            width = max(len(cell.value) for cell in texts) + 3
            page.column_dimensions[column[0].column_letter].width = min(max(width, 12), 100)
        page.freeze_panes = "A2"
    with atomic_write(path) as partial:
        workbook.save(partial)


def _storable(line: Sequence[Value]) -> Iterator[Value]:
    return (_NOT_IN_XML.sub(" ", value) if isinstance(value, str) else value for value in line)
