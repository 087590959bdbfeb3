"""The named periods side by side, as a table and a plot."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QWidget

from cdvec.front import Row, TestedIndex, period_notes
from cdvec.model import palette, sentences
from cdvec.model.result import Names, Result
from cdvec.model.wording import shortened
from cdvec_gui import theme
from cdvec_gui.labels import for_display, paragraph, with_short_names
from cdvec_gui.panels.over_time.page import OverTimePage
from cdvec_gui.panels.over_time.periods_table import PeriodColumn, PeriodsTable
from cdvec_gui.panels.over_time.readings_plot import ReadingsPlot, size_name, sizes
from cdvec_gui.study.cohort_run import analyse_periods
from cdvec_gui.study.live import LiveCohort
from cdvec_gui.workspace import Workspace

ACTION = "Analyse Periods"
HINT = (
    "To compare parts of this recording, such as baseline and tilt, go to Signals, choose the "
    "Period tool and drag across the traces."
)
STALE = f"Out of date: the periods, marks or settings have changed since. Press {ACTION}."
KEY = "A filled dot is an accepted direction, and a bar is the strength's 95 % interval."
BAR_WIDTH, BAR_OFFSET = 0.14, 0.11
LETTERS_ON_AXIS = 48


class PeriodsPage(OverTimePage):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, ACTION)
        self.table, self.notes = PeriodsTable(), paragraph()
        self.columns: list[PeriodColumn] = []
        self._drawn: object = None
        self.button.clicked.connect(lambda: analyse_periods(workspace))
        self.table.activated.connect(self._reveal)

    @cached_property
    def plot(self) -> ReadingsPlot:
        plot = ReadingsPlot("Strength in each period", legend_rows=2)
        plot.plotItem.getAxis("bottom").setStyle(hideOverlappingLabels=False)
        return plot

    def _content(self) -> QWidget:
        notes = QScrollArea(widgetResizable=True)
        notes.setFrameShape(QFrame.Shape.NoFrame)
        notes.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        notes.setAccessibleName("Notes on the periods")
        notes.setWidget(self.notes)
        for widget in (self.notes, notes.viewport()):
            widget.setAutoFillBackground(False)
        content = QWidget()
        grid = QGridLayout(content)
        grid.setHorizontalSpacing(14)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.table, 0, 0, 3, 1)
        grid.addWidget(self.plot, 0, 1)
        grid.addWidget(paragraph(KEY, "muted"), 1, 1)
        grid.addWidget(notes, 2, 1)
        for index, stretch in enumerate((5, 3)):
            grid.setColumnStretch(index, stretch)
            grid.setRowStretch(2 * index, stretch)
        return content

    def _redraw(self) -> None:
        document = self._workspace.document
        entry, cohort = document.entry, LiveCohort.of(document).cohort
        rows = cohort.periods_of(entry.id) if entry else []
        self.button.setEnabled(bool(rows) and self._workspace.signals.pair is not None)
        if not rows:
            self._show_hint(HINT)
            return
        states = {row.state for row in rows}
        results = [result for row in rows if (result := row.result or row.stale_result)]
        has_two_answers = any(result.rhythm for result in results)
        self._show_content(
            STALE if "stale" in states else sentences.OLDER_METHOD if "older" in states else "",
            has_two_answers=has_two_answers,
        )
        drawing = (rows, self.shape.isChecked(), theme.colours())
        if drawing == self._drawn:
            return
        self._drawn = drawing
        self.columns = [self._column(row, has_two_answers) for row in rows]
        # The channels may have been swapped since, so names come from a current answer if any is.
        by_age = sorted(self.columns, key=lambda column: column.is_stale)
        names = next((each.answer.names for each in by_age if each.answer), Names("x", "y"))
        self.table.show_columns(self.columns, names)
        self._draw(self.columns, names)
        errors = [f"“{each.period.name}”: {each.error}" for each in self.columns if each.error]
        self.notes.setText(with_short_names("\n\n".join([*errors, *period_notes(rows)])))

    def _column(self, row: Row, has_two_answers: bool) -> PeriodColumn:
        assert row.period is not None
        found = row.result or row.stale_result
        result = answer = found and for_display(found)
        error = row.error
        if result and has_two_answers and not self.shape.isChecked():
            # A period without an answer on rhythm must not pass the shape's off as one.
            answer, error = result.rhythm, result.no_rhythm_reason
        return PeriodColumn(row.period, result, answer, row.state == "stale", error)

    def _draw(self, columns: Sequence[PeriodColumn], names: Names) -> None:
        readings = {
            key: [_reading(each.answer, key) if each.answer else None for each in columns]
            for key in palette.DIRECTION
        }
        size = size_name(readings["y_to_x"])
        self.plot.begin(size)
        for (key, colour), side in zip(palette.DIRECTION.items(), (-1, 1), strict=True):
            x = np.arange(len(columns), dtype=np.float64) + side * BAR_OFFSET
            for is_stale, ink, name in (
                (True, palette.MISSING, ""),
                (False, colour, names.arrow(key)),
            ):
                pairs = zip(columns, readings[key], strict=True)
                dots = sizes(
                    [one if each.is_stale == is_stale else None for each, one in pairs], size
                )
                self.plot.add_ranges(x, dots, BAR_WIDTH, ink)
                self.plot.add_dots(key, x, dots, name, ink, joined=False)
        letters = max(LETTERS_ON_AXIS // len(columns), 3)
        ticks = [shortened(each.period.name, letters) for each in columns]
        self.plot.plotItem.getAxis("bottom").setTicks([list(enumerate(ticks))])
        self.plot.plotItem.setXRange(-0.5, len(columns) - 0.5, padding=0)

    def _reveal(self, index: QModelIndex) -> None:
        period = self.columns[index.column()].period
        self._workspace.go_to(None, period.start_s, period.end_s)


def _reading(answer: Result, direction: str) -> TestedIndex:
    reading = TestedIndex.of(answer.directions[direction])
    # An older method stored no reasons, so its verdict has to say what was accepted.
    if reading.reason is None and sentences.is_accepted(answer, direction):
        return replace(reading, reason="accepted")
    return reading
