"""The cohort's full table."""

from cdvec import wording
from cdvec.cohort.rows import DIRECTIONS, Cohort, Row
from cdvec_gui.study.table import GROUP, PARTICIPANT, STATE, EntryTable, Heading, Line
from cdvec_gui.workspace import Workspace

PERIOD_COLUMN = 2
WIDEST_COLUMN = 200
EDIT_TIP = "Double-click or press F2 to edit."


def _direction_headings(arrow: str) -> list[Heading]:
    return [
        Heading(f"c {arrow}", "The coupling index.", is_number=True),
        Heading("p", "Of the time-shift test.", is_number=True),
        Heading("FDR p", "p adjusted by Benjamini–Hochberg across recordings.", is_number=True),
        Heading("Control", "c of this breathing with another person's heart.", is_number=True),
    ]


def _headings(cohort: Cohort) -> list[Heading]:
    arrows = [cohort.names.arrow(key) for key in DIRECTIONS]
    return [
        Heading(PARTICIPANT, f"Recordings with one code count as one person. {EDIT_TIP}"),
        Heading(GROUP, f"{EDIT_TIP} The name goes to every selected row."),
        Heading("Period"),
        Heading(STATE),
        Heading("Used", "The usable time that was analysed.", is_number=True),
        *(heading for arrow in arrows for heading in _direction_headings(arrow)),
        Heading("Notes"),
    ]


class CohortTable(EntryTable):
    def __init__(self, workspace: Workspace, cohort: Cohort) -> None:
        super().__init__(workspace, "Cohort results", _headings(cohort))
        self._shape: object = None
        self.horizontalHeader().setResizeContentsPrecision(30)

    def show_cohort(self, cohort: Cohort) -> None:
        lines = [_line(row) for row in cohort.rows]
        self.show_headings(_headings(cohort))
        self.show_lines(lines)
        self.setColumnHidden(PERIOD_COLUMN, not any(row.period for row in cohort.rows))
        widths = [
            max(map(len, column)) for column in zip(*(each.cells for each in lines), strict=True)
        ]
        if (shape := (widths, cohort.names)) != self._shape:
            self._shape = shape
            self.resizeColumnsToContents()
            for column in range(len(widths) - 1):
                self.setColumnWidth(column, min(self.columnWidth(column), WIDEST_COLUMN))


def _line(row: Row) -> Line:
    entry, result = row.entry, row.result
    numbers = [""] * 9
    notes = [row.error] if row.error else row.warnings
    if result is not None:
        numbers = [wording.duration(result.usable_seconds)]
        for key, each in result.directions.items():
            numbers += [
                wording.index(each.c),
                *map(wording.p_value, (each.p, row.adjusted_p.get(key))),
            ]
            numbers.append(wording.index(row.control.c[key]) if row.control else "")
    if row.left_out_seconds >= 1:
        notes.append(f"Equal length left out {wording.duration(row.left_out_seconds)}.")
    period = row.period.name if row.period else "Whole"
    cells = (entry.participant, entry.group, period, row.state, *numbers, " ".join(notes))
    return Line(entry.id, cells, "\n".join([entry.name, *notes]))
