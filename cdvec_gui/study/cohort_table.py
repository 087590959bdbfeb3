"""The cohort's people: a line for each recording and period, with the chosen measure."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent

from cdvec.front import PHYSIOLOGY, Cohort, CouplingVariable, Row, Variable, cautions_of
from cdvec.model import palette, sentences, wording
from cdvec_gui.study.cohort_columns import ColumnSpan, FlatHeader, fit_columns, text_widths
from cdvec_gui.study.table import GROUP, PARTICIPANT, STATE, EntryTable, Line, StudyColumn
from cdvec_gui.workspace import Workspace

PERIOD_COLUMN, STATE_COLUMN, VERDICT_COLUMN, FIRST_NUMBER = 2, 3, 4, 5
EDIT_TIP = "Double-click or press F2 to edit."
WHO = [
    StudyColumn(PARTICIPANT, f"Recordings with one code count as one person. {EDIT_TIP}"),
    StudyColumn(GROUP, f"{EDIT_TIP} The name goes to every selected row."),
    StudyColumn("Period"),
    StudyColumn(STATE),
    StudyColumn("Verdict", "From the recording's own tests."),
]
DIRECTION = [
    StudyColumn("Strength", "Like c, but it does not grow with length.", is_number=True),
    StudyColumn("Control", "The same, with another person's heart.", is_number=True),
    StudyColumn("c", "The coupling index.", is_number=True),
    StudyColumn("p", "Of the time-shift test.", is_number=True),
    StudyColumn("FDR p", "p adjusted by Benjamini–Hochberg across recordings.", is_number=True),
]
MEASURES = [
    StudyColumn("\n".join([each.title.replace(" ", "\n", 1), each.measure.unit]), is_number=True)
    for each in PHYSIOLOGY
]
COLUMN_COUNT = len(WHO) + max(2 * len(DIRECTION), len(MEASURES))


class CohortTable(EntryTable):
    """Shows both directions of one answer, or else all the physiology."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Cohort results", [StudyColumn("")] * COLUMN_COUNT)
        self._header, self._widths = FlatHeader(), list[int]()
        self.setHorizontalHeader(self._header)
        self.setHorizontalScrollMode(EntryTable.ScrollMode.ScrollPerPixel)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setAlternatingRowColors(True)

    def show_cohort(self, cohort: Cohort, topic: Sequence[Variable]) -> None:
        directions = [each for each in topic if isinstance(each, CouplingVariable)]
        headings = [*WHO, *(2 * DIRECTION if directions else MEASURES)]
        if not any(row.result for row in cohort.rows):
            # Until something is analysed, not even the signals' names are known.
            headings, directions = [*WHO], []
        headings += [StudyColumn("")] * (COLUMN_COUNT - len(headings))
        lines = [_line(row, directions) for row in cohort.rows]
        self.show_headings(headings)
        self.show_lines(lines)
        self._header.show_spans([*_spans(directions)])
        for column, heading in enumerate(headings):
            self.setColumnHidden(column, not heading.title)
        self.setColumnHidden(PERIOD_COLUMN, not any(row.period for row in cohort.rows))
        self.setColumnHidden(STATE_COLUMN, all(row.state == "analysed" for row in cohort.rows))
        self.clearSpans()
        texts = [[heading.title for heading in headings]]
        for number, line in enumerate(lines):
            if line.is_failure:
                self.setSpan(number, VERDICT_COLUMN, 1, COLUMN_COUNT - VERDICT_COLUMN)
            texts.append(_padded(line.cells[: VERDICT_COLUMN if line.is_failure else None]))
        # Only on a change, so that a width that the user dragged stays.
        shown = [not self.isColumnHidden(column) for column in range(COLUMN_COUNT)]
        widths = [width * each for width, each in zip(text_widths(self, texts), shown, strict=True)]
        if widths != self._widths:
            self._widths = widths
            fit_columns(self, widths)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        fit_columns(self, self._widths)


def _spans(directions: Sequence[CouplingVariable]) -> Iterator[ColumnSpan]:
    for place, each in enumerate(directions):
        first = FIRST_NUMBER + place * len(DIRECTION)
        columns = range(first, first + len(DIRECTION))
        yield ColumnSpan(each.title, palette.DIRECTION[each.direction], columns)


def _line(row: Row, directions: Sequence[CouplingVariable]) -> Line:
    entry, notes = row.entry, [each.text for each in cautions_of(row) if each.rank != "note"]
    cells = [entry.participant, entry.group, row.period.name if row.period else "Whole", row.state]
    if row.result is None:
        cells.append(row.error)
    elif not directions:
        cells += [sentences.short_verdict(row.result.headline)]
        cells += [each.number(each.value(row)) for each in PHYSIOLOGY]
        notes = (
            [*dict.fromkeys(row.result.physiology.reasons.values())]
            if row.result.physiology
            else []
        )
    elif answer := directions[0].answer(row):
        cells.append(sentences.short_verdict(answer))
        for each in directions:
            found = answer.directions[each.direction]
            cells += map(wording.index, (found.strength, each.control(row), found.c))
            cells += each.p_texts(row)
        notes.insert(0, f"{wording.duration(answer.usable_seconds)} were used.")
    else:
        cells.append("No answer on rhythm")
    return Line(entry.id, tuple(_padded(cells)), "\n".join([entry.name, *notes]), bool(row.error))


def _padded(cells: Sequence[str]) -> list[str]:
    return [*cells, *[""] * (COLUMN_COUNT - len(cells))]
