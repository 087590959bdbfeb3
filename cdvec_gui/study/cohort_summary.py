"""The cohort's plots, and its tests in plain words."""

import re
from html import escape
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QStackedLayout, QTextBrowser, QWidget

from cdvec.model.result import DIRECTIONS, Names
from cdvec.reports import palette
from cdvec.study.cohort.rows import Cohort
from cdvec_gui import theme
from cdvec_gui.study.cohort_plot import CohortPlot
from cdvec_gui.widgets import ChoiceField, hint_label, plain_label
from cdvec_gui.workspace import Workspace

if TYPE_CHECKING:
    from cdvec.study.cohort.summary import Summary

LANE = "cohort summary"
LEGEND = "● person   ○ with another's heart   ━ median"
HINT = "Run all to see each person's indices against the control, with medians and tests."


class SummaryView(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._tasks = workspace.tasks
        self._cohort: Cohort | None = None
        self.summary: Summary | None = None
        self.plots = {key: CohortPlot(key) for key in DIRECTIONS}
        self.tests = QTextBrowser(openLinks=False)
        self.tests.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.tests.setAccessibleName("Tests and medians")
        self.stretch = ChoiceField("Whole recordings or periods")
        self.stretch.addItems(["Periods", "Whole"])
        self.stretch.currentIndexChanged.connect(self._draw)
        self._legend = plain_label(tone="muted")
        self._hint, self._page = hint_label(HINT), QWidget()
        self._lay_out()
        theme.events().changed.connect(self._draw)

    def show_cohort(self, cohort: Cohort) -> None:
        if cohort is self._cohort:
            return
        self._cohort = cohort
        if any(row.is_compared for row in cohort.rows):
            self._tasks.run(LANE, lambda _job: _summarised(cohort), self._show)
        else:
            self._tasks.cancel(LANE)
            self._show(None)

    def forget_unless(self, cohort: Cohort | None) -> None:
        """While out of sight: what comes back into view must not be an earlier study's."""
        if self._cohort is not None and cohort is not self._cohort:
            self._tasks.cancel(LANE)
            self._cohort = None
            self._show(None)

    def _lay_out(self) -> None:
        grid = QGridLayout(self._page)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(2)
        for column, plot in enumerate(self.plots.values()):
            grid.addWidget(plot, 0, column)
        self._legend.setIndent(8)
        below = QHBoxLayout()
        below.addWidget(self._legend, 1)
        below.addWidget(self.stretch)
        grid.addLayout(below, 1, 0, 1, 2)
        grid.addWidget(self.tests, 0, 2, 2, 1)
        for column, share in enumerate((4, 4, 5)):
            grid.setColumnStretch(column, share)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self._hint)
        self._pages.addWidget(self._page)

    def _show(self, summary: "Summary | None") -> None:
        self.summary = summary
        self._pages.setCurrentWidget(self._page if summary else self._hint)
        self._draw()

    def _draw(self) -> None:
        summary, cohort = self.summary, self._cohort
        if summary is None or cohort is None:
            return
        periods = [cell for cell in summary.cells if cell.period is not None]
        whole = [cell for cell in summary.cells if cell.period is None]
        self.stretch.setVisible(bool(periods and whole))
        groups = [cell.group for cell in summary.cells]
        cells = (periods or whole) if self.stretch.currentIndex() == 0 else (whole or periods)
        cells.sort(key=lambda cell: groups.index(cell.group))
        samples = [each for cell in cells for each in (cell.own, cell.control) if each]
        whiskers = {"│ 95 % interval" if each.interval else "┊ range" for each in samples}
        self._legend.setText("   ".join([LEGEND, *sorted(whiskers)]))
        values = [0, *(value for sample in samples for value in sample.values.values())]
        for key, plot in self.plots.items():
            own = [cell for cell in cells if cell.direction == key]
            plot.show_cells(
                cohort.names.arrow(key), own, summary.people, (min(values), max(values))
            )
        position = self.tests.verticalScrollBar().value()
        self.tests.setHtml(_as_html(summary, cohort.names))
        self.tests.verticalScrollBar().setValue(position)


def _summarised(cohort: Cohort) -> "Summary":
    from cdvec.study.cohort.summary import summarise

    return summarise(cohort)


def _as_html(summary: "Summary", names: Names) -> str:
    def paragraph(text: str, detail: str) -> str:
        detail = re.sub(r" ([=<]) ", "\N{NO-BREAK SPACE}\\1\N{NO-BREAK SPACE}", detail)
        muted = f'<span style="color: {theme.colours().muted}">{escape(detail)}</span>'
        return f'<p style="margin: 0 0 6px 0">{text}{muted}</p>'

    parts = []
    for key in DIRECTIONS:
        colour = palette.DIRECTION[key]
        parts.append(paragraph(f'<b style="color: {colour}">{escape(names.arrow(key))}</b>', ""))
        parts += [
            paragraph(f"<b>{escape(each.title)}.</b> {escape(each.finding)} ", f"{each.figures}.")
            for each in summary.comparisons
            if each.direction == key
        ]
        medians = "; ".join(
            f"{cell.title}: {cell.own.in_words}" for cell in summary.cells if cell.direction == key
        )
        parts.append(paragraph("<b>Median c.</b> ", f"{medians}."))
    return "".join([*parts, *(paragraph("", note) for note in summary.notes)])
