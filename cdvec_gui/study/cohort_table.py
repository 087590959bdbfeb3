"""The cohort's full table."""

from cdvec.model import wording
from cdvec.model.result import DIRECTIONS
from cdvec.study.cohort.rows import Cohort, Row
from cdvec_gui.study.table import GROUP, PARTICIPANT, STATE, EntryTable, Line, StudyColumn
from cdvec_gui.workspace import Workspace

PERIOD_COLUMN = 2
FIRST_NUMBER = 4
PADDING = 14
WIDEST_NAME, WIDEST_NOTES = 200, 1500
EDIT_TIP = "Double-click or press F2 to edit."


def _direction_headings(arrow: str) -> list[StudyColumn]:
    return [
        StudyColumn(f"c {arrow}", "The coupling index.", is_number=True),
        StudyColumn("p", "Of the time-shift test.", is_number=True),
        StudyColumn("FDR p", "p adjusted by Benjamini–Hochberg across recordings.", is_number=True),
        StudyColumn("Control", "c of this breathing with another person's heart.", is_number=True),
    ]


def _headings(cohort: Cohort) -> list[StudyColumn]:
    arrows = [cohort.names.arrow(key) for key in DIRECTIONS]
    return [
        StudyColumn(PARTICIPANT, f"Recordings with one code count as one person. {EDIT_TIP}"),
        StudyColumn(GROUP, f"{EDIT_TIP} The name goes to every selected row."),
        StudyColumn("Period"),
        StudyColumn(STATE),
        StudyColumn(
            "Warnings", "Point at a row to read them, or see the last column.", is_number=True
        ),
        StudyColumn("Used", "The usable time that was analysed.", is_number=True),
        *(heading for arrow in arrows for heading in _direction_headings(arrow)),
        StudyColumn("Notes"),
    ]


class CohortTable(EntryTable):
    def __init__(self, workspace: Workspace, cohort: Cohort) -> None:
        super().__init__(workspace, "Cohort results", _headings(cohort))
        self._shape: object = None
        self.setHorizontalScrollMode(EntryTable.ScrollMode.ScrollPerPixel)

    def show_cohort(self, cohort: Cohort) -> None:
        lines = [_line(row) for row in cohort.rows]
        self.show_headings(headings := _headings(cohort))
        self.show_lines(lines)
        self.setColumnHidden(PERIOD_COLUMN, not any(row.period for row in cohort.rows))
        self.clearSpans()
        for number in (number for number, row in enumerate(cohort.rows) if row.error):
            self.setSpan(number, FIRST_NUMBER, 1, len(headings) - FIRST_NUMBER)
        self._fit_columns(headings, lines)

    def _fit_columns(self, headings: list[StudyColumn], lines: list[Line]) -> None:
        """Only when the text's lengths change, so that a width that the user dragged stays."""
        sound = [line for line in lines if not line.is_failure]
        longest = [
            max(
                [
                    heading.title,
                    *(line.cells[at] for line in (lines if at < FIRST_NUMBER else sound)),
                ],
                key=len,
            )
            for at, heading in enumerate(headings)
        ]
        if (shape := [*map(len, longest)]) != self._shape:
            self._shape = shape
            for column, text in enumerate(longest):
                width = self.fontMetrics().horizontalAdvance(text) + PADDING
                is_name = column < FIRST_NUMBER
                self.setColumnWidth(column, min(width, WIDEST_NAME if is_name else WIDEST_NOTES))


def _line(row: Row) -> Line:
    entry, result = row.entry, row.result
    numbers = [row.error, *[""] * 9]
    notes = [row.error] if row.error else row.warnings
    if result is not None:
        numbers = [str(len(row.warnings) or ""), wording.duration(result.usable_seconds)]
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
    return Line(entry.id, cells, "\n".join([entry.name, *notes]), bool(row.error))
