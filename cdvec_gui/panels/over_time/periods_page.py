"""The named periods side by side, as a table and a plot."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QWidget

from cdvec.analysis.over_time.readings import TestedIndex
from cdvec.model.result import Names
from cdvec.reports import palette
from cdvec.study.cohort.notes import period_notes
from cdvec.study.cohort.rows import Row
from cdvec_gui import theme
from cdvec_gui.panels.over_time.page import OverTimePage
from cdvec_gui.panels.over_time.periods_table import PeriodsTable
from cdvec_gui.panels.over_time.readings_plot import ReadingsPlot
from cdvec_gui.study.cohort_run import PERIODS_LANE, analyse_periods
from cdvec_gui.study.live import LiveCohort
from cdvec_gui.widgets import plain_label
from cdvec_gui.workspace import Workspace

LANE = PERIODS_LANE
ACTION = "Analyse Periods"
HINT = (
    "To compare parts of this recording, such as baseline and tilt, choose the Period tool and "
    "drag across the traces."
)
STALE = f"Out of date: the periods, marks or settings have changed since. Press {ACTION}."
BAR_WIDTH = 0.3
LETTERS_ON_AXIS = 28


class PeriodsPage(OverTimePage):
    def __init__(self, workspace: Workspace) -> None:
        content = QWidget()
        super().__init__(workspace, ACTION, content)
        self.table, self.plot = PeriodsTable(), ReadingsPlot("Coupling in each period")
        self.plot.plotItem.getAxis("bottom").setStyle(hideOverlappingLabels=False)
        self.notes = plain_label(selectable=True)
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._notes_area = QScrollArea(widgetResizable=True)
        self._notes_area.setFrameShape(QFrame.Shape.NoFrame)
        self._notes_area.setAccessibleName("Equal length and cautions")
        self._notes_area.setWidget(self.notes)
        self._notes_area.setFixedHeight(4 * self.fontMetrics().lineSpacing())
        self.notes.setAutoFillBackground(False)
        self._notes_area.viewport().setAutoFillBackground(False)
        grid = QGridLayout(content)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.table, 0, 0)
        grid.addWidget(self._notes_area, 1, 0)
        grid.addWidget(self.plot, 0, 1, 2, 1)
        grid.setColumnStretch(0, 5)
        grid.setColumnStretch(1, 2)

        self.rows: list[Row] = []
        self._drawn: object = None
        self.button.clicked.connect(lambda: analyse_periods(workspace))
        self.table.activated.connect(self._go_to)
        workspace.document.replaced.connect(lambda: workspace.tasks.cancel(LANE))
        self.redraw()

    def redraw(self) -> None:
        document, signals = self._workspace.document, self._workspace.signals
        self.rows = rows = LiveCohort.of(document).cohort.periods_of(document.entry_id)
        self.button.setEnabled(bool(rows) and signals.pair is not None)
        if not rows:
            self._show_hint(HINT)
            return
        self._show_content(STALE if any(row.is_stale for row in rows) else "")
        # The channels may have been swapped since: numbers keep the names that they came with.
        results = [*(row.result for row in rows), *(row.stale_result for row in rows)]
        source = next(filter(None, results), signals.plan)
        names = source.names if source else Names("x", "y")
        drawing = (rows, names, theme.colours())
        if drawing != self._drawn:
            self._drawn = drawing
            self.table.show_rows(rows, names)
            self._draw(rows)
            notes = period_notes(rows)
            self.notes.setText("\n".join(notes))
            self._notes_area.setVisible(bool(self.notes.text()))

    def _draw(self, rows: Sequence[Row]) -> None:
        self.plot.begin()
        places = np.arange(len(rows), dtype=np.float64)
        for direction, side in zip(palette.DIRECTION, (-0.5, 0.5), strict=True):
            for is_stale in (True, False):
                readings = [
                    TestedIndex.of(result.directions[direction])
                    if (result := row.stale_result if is_stale else row.result)
                    else None
                    for row in rows
                ]
                x = places + side * BAR_WIDTH
                self.plot.add_readings(direction, x, readings, width=BAR_WIDTH, is_stale=is_stale)
        letters = max(LETTERS_ON_AXIS // len(rows), 2)
        names = [_shortened(row.period.name, letters) for row in rows if row.period]
        self.plot.plotItem.getAxis("bottom").setTicks([list(enumerate(names))])
        self.plot.plotItem.setXRange(-0.5, len(rows) - 0.5, padding=0)

    def _go_to(self, index: QModelIndex) -> None:
        if period := self.rows[index.row()].period:
            self._workspace.view.show(period.start_s, period.end_s)


def _shortened(name: str, letters: int) -> str:
    return name if len(name) <= letters else name[: letters - 1] + "…"
