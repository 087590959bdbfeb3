"""A grid of recordings against the problems in their data. A click goes to the trace."""

import textwrap

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QStackedLayout, QTableWidgetItem, QVBoxLayout, QWidget

from cdvec.front import Cohort, Problem, Row, problems_in
from cdvec.model.wording import shortened
from cdvec_gui import theme
from cdvec_gui.study.cohort_columns import PlainTable, fit_columns, text_widths
from cdvec_gui.widgets import hint_label, plain_label
from cdvec_gui.workspace import Workspace

SYMBOLS = {"headline": "▲", "check": "●", "note": "○"}
LEGEND = (
    "▲ changes the answer     ● worth checking     ○ for information     "
    "Point at one to read it, and click to see the trace."
)
WHO = ("Recording", "Group")
HEADING_LETTERS = 11


class ProblemView(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._cohort: Cohort | None = None
        self._problems: list[Problem] = []
        self._widths: list[int] = []
        self.grid = PlainTable("Recordings and their data problems")
        self.grid.setSelectionMode(PlainTable.SelectionMode.SingleSelection)
        self.grid.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.grid.setMouseTracking(True)
        self.detail, self.hint = plain_label(), hint_label()
        self._lay_out()
        self.grid.cellClicked.connect(self._go_to)
        self.grid.cellActivated.connect(self._go_to)
        self.grid.cellEntered.connect(self._explain)
        self.grid.currentCellChanged.connect(self._explain)
        theme.events().changed.connect(self._fill)

    def show_cohort(self, cohort: Cohort) -> None:
        if cohort is not self._cohort:
            self._cohort, self._problems = cohort, problems_in(cohort.rows)
            self._fill()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        fit_columns(self.grid, self._widths)

    def _lay_out(self) -> None:
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.detail.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.detail.setFixedHeight(3 * self.fontMetrics().lineSpacing() + 4)
        self._page = QWidget()
        layout = QVBoxLayout(self._page)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(plain_label(LEGEND, "muted"))
        layout.addWidget(self.grid, 1)
        layout.addWidget(self.detail)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.hint)
        self._pages.addWidget(self._page)

    def _fill(self) -> None:
        rows, grid = self._cohort.rows if self._cohort else (), self.grid
        is_run = any(row.result for row in rows)
        self.hint.setText("No problem was found." if is_run else "Run all to check the data.")
        self._pages.setCurrentWidget(self._page if self._problems else self.hint)
        self.detail.clear()
        grid.setStyleSheet(f"QTableView {{ gridline-color: {theme.colours().window}; }}")
        titles = [
            *WHO,
            *(
                textwrap.fill(each.title, HEADING_LETTERS, break_long_words=False)
                for each in self._problems
            ),
        ]
        grid.clearContents()
        grid.setRowCount(len(rows))
        grid.setColumnCount(len(titles))
        for column, title in enumerate(titles):
            heading, sides = QTableWidgetItem(title), Qt.AlignmentFlag
            heading.setTextAlignment(sides.AlignLeft if column < len(WHO) else sides.AlignHCenter)
            grid.setHorizontalHeaderItem(column, heading)
        lines = [[row.title, row.entry.group, *[""] * len(self._problems)] for row in rows]
        for number, row in enumerate(rows):
            for column in range(len(WHO)):
                grid.put(number, column, lines[number][column], lines[number][column])
            for column, problem in enumerate(self._problems, start=len(WHO)):
                if row in problem.cautions:
                    self._put_problem(number, column, row, problem)
        grid.setColumnHidden(1, not any(row.entry.group for row in rows))
        self._widths = text_widths(grid, [titles, *lines])
        fit_columns(grid, self._widths)

    def _put_problem(self, number: int, column: int, row: Row, problem: Problem) -> None:
        rank, colours = problem.cautions[row][0].rank, theme.colours()
        item = self.grid.put(number, column, SYMBOLS[rank])
        item.setData(Qt.ItemDataRole.AccessibleTextRole, problem.text(row))
        item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
        grounds = {"headline": colours.problem, "check": colours.caution, "note": colours.base}
        item.setBackground(QColor(grounds[rank]))
        item.setForeground(QColor(colours.muted if rank == "note" else colours.text))

    def _at(self, number: int, column: int) -> tuple[Row, Problem | None]:
        assert self._cohort is not None
        row = self._cohort.rows[number]
        problem = self._problems[column - len(WHO)] if column >= len(WHO) else None
        return row, problem if problem and row in problem.cautions else None

    def _explain(self, number: int, column: int) -> None:
        if self._cohort and 0 <= number < len(self._cohort.rows) and self.grid.item(number, column):
            row, problem = self._at(number, column)
            self.detail.setText(f"{shortened(row.title)}: {problem.text(row)}" if problem else "")

    def _go_to(self, number: int, column: int) -> None:
        if self.grid.item(number, column):
            go_to_problem(self._workspace, *self._at(number, column))


def go_to_problem(workspace: Workspace, row: Row, problem: Problem | None) -> None:
    """Show the traces at the problem's time, or else at the row's period."""
    if problem and (time_s := problem.time_s(row)) is not None:
        workspace.go_to(row.entry.id, time_s)
    elif row.period:
        workspace.go_to(row.entry.id, row.period.start_s, row.period.end_s)
    else:
        workspace.go_to(row.entry.id)
