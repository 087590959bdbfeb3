"""The cohort's comparison: the answer, the plots, what could change it, and the tests."""

from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING

from PySide6.QtCore import QUrl
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QSizePolicy,
    QStackedLayout,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from cdvec.front import Cohort
from cdvec_gui import theme
from cdvec_gui.study.cohort_grid import go_to_problem
from cdvec_gui.study.cohort_plot import CohortPlot
from cdvec_gui.study.cohort_tests import ComparisonTable
from cdvec_gui.widgets import ChoiceField, hint_label, plain_label, plain_tooltip
from cdvec_gui.workspace import Workspace

if TYPE_CHECKING:
    from cdvec.front import Concern, Headline, Summary

LANE = "cohort summary"
TEST_ORDER = ("periods", "groups", "control")
HINT = "Run all to compare groups and periods on their coupling and physiology."
MOST_LETTERS_UNDER_ANSWER = 450


@dataclass(frozen=True)
class TopicSummary:
    """All that the page shows of one measure."""

    summary: "Summary"
    topic: str
    headlines: dict[bool, list["Headline"]]
    """By whether they are about periods, for whichever kinds there are. The default is first."""
    concerns: list["Concern"]


class SummaryView(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._asked: tuple[Cohort, str] | None = None
        self._shown: TopicSummary | None = None
        self.plots: list[CohortPlot] = []
        self.answer = plain_label(tone="verdict", selectable=True)
        self.more = plain_label(selectable=True)
        self.tests = ComparisonTable()
        self.concerns = QTextBrowser(openLinks=False)
        self.concerns.setAccessibleName("What could change the answer")
        self.stretch = ChoiceField("Whole recordings or periods")
        self.stretch.addItems(["Whole recordings", "Periods"])
        self.stretch.setMinimumContentsLength(13)
        self._wants_periods: bool | None = None
        self._legend = plain_label(tone="muted")
        self._hint, self._page = hint_label(HINT), QWidget()
        self._lay_out()
        self.stretch.activated.connect(self._choose_stretch)
        self.concerns.anchorClicked.connect(self._follow)
        theme.events().changed.connect(self._draw)

    def show_cohort(self, cohort: Cohort, topic: str) -> None:
        if self._asked == (cohort, topic):
            return
        self._asked, tasks = (cohort, topic), self._workspace.tasks
        known = (
            self._shown.summary if self._shown and self._shown.summary.cohort is cohort else None
        )
        if any(row.is_counted for row in cohort.rows):
            tasks.run(LANE, lambda _job: _summarised(cohort, topic, known), self._show)
        else:
            tasks.cancel(LANE)
            self._show(None)

    def forget_unless(self, cohort: Cohort) -> None:
        """Clear the page while it is hidden, so that it never comes back with old figures."""
        if self._asked and self._asked[0] is not cohort:
            self._workspace.tasks.cancel(LANE)
            self._asked = None
            self._show(None)

    def _lay_out(self) -> None:
        for label in (self.answer, self.more):
            policy = label.sizePolicy()
            policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
            label.setSizePolicy(policy)
        self.concerns.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.concerns.document().setDocumentMargin(10)
        self.concerns.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._plot_row, below, middle = QHBoxLayout(), QHBoxLayout(), QGridLayout()
        self._plot_row.setSpacing(0)
        below.addWidget(self._legend, 1)
        below.addWidget(self.stretch)
        middle.setHorizontalSpacing(8)
        middle.setVerticalSpacing(3)
        middle.addLayout(self._plot_row, 0, 0)
        middle.addWidget(self.concerns, 0, 1)
        middle.addLayout(below, 1, 0, 1, 2)
        middle.setRowStretch(0, 1)
        middle.setColumnStretch(0, 5)
        middle.setColumnStretch(1, 3)
        layout = QVBoxLayout(self._page)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(5)
        layout.addWidget(self.answer)
        layout.addWidget(self.more)
        layout.addLayout(middle, 1)
        layout.addWidget(self.tests)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self._hint)
        self._pages.addWidget(self._page)

    def _show(self, shown: TopicSummary | None) -> None:
        self._shown = shown
        self._pages.setCurrentWidget(self._page if shown else self._hint)
        self._draw()

    def _draw(self) -> None:
        if (shown := self._shown) is None:
            return
        in_periods = next(iter(shown.headlines))
        if self._wants_periods is not None and self._wants_periods in shown.headlines:
            in_periods = self._wants_periods
        self.stretch.setCurrentIndex(in_periods)
        self.stretch.setVisible(len(shown.headlines) > 1)
        first, *rest = shown.headlines[in_periods]
        self.answer.setText(first.text)
        self.answer.setToolTip(plain_tooltip(first.detail))
        # The last says how often the link was found. The others are in the table of tests too.
        while len(rest) > 1 and sum(len(each.text) for each in rest) > MOST_LETTERS_UNDER_ANSWER:
            del rest[-2]
        self.more.setText(" ".join(each.text for each in rest))
        self.more.setToolTip(plain_tooltip("\n".join(each.detail for each in rest)))
        self.more.setVisible(bool(rest))
        variables = shown.summary.topics[shown.topic]
        tests = [each for one in variables for each in shown.summary.comparisons_of(one)]
        tests = [each for each in tests if each.in_periods == in_periods]
        tests.sort(key=lambda each: (not each.can_tell, TEST_ORDER.index(each.kind)))
        self.tests.show_tests(tests)
        self._draw_plots(shown, in_periods=in_periods)
        position = self.concerns.verticalScrollBar().value()
        self.concerns.setHtml(_as_html(shown))
        self.concerns.verticalScrollBar().setValue(position)

    def _choose_stretch(self, index: int) -> None:
        self._wants_periods = bool(index)
        self._draw()

    def _draw_plots(self, shown: TopicSummary, *, in_periods: bool) -> None:
        summary, variables = shown.summary, shown.summary.topics[shown.topic]
        panels = [summary.cells_of(each, in_periods=in_periods) for each in variables]
        cells = [cell for panel in panels for cell in panel]
        samples = [each for cell in cells for each in (cell.own, cell.control) if each]
        values = [value for sample in samples for value in sample.values.values()]
        while len(self.plots) < len(panels):
            self.plots.append(CohortPlot())
            self._plot_row.addWidget(self.plots[-1], 1)
        for place, plot in enumerate(self.plots):
            plot.setVisible(place < len(panels))
            if place < len(panels):
                plot.show_cells(summary, panels[place], (min(values), max(values)))
        keys = ["● person", *["○ control: another's heart"] * any(each.control for each in cells)]
        whiskers = {"│ 95 % interval" if each.interval else "┊ range" for each in samples}
        self._legend.setText("    ".join([*keys, "━ median", *sorted(whiskers)]))

    def _follow(self, link: QUrl) -> None:
        if self._shown and (concern := self._shown.concerns[int(link.fragment())]).row:
            go_to_problem(self._workspace, concern.row, concern.problem)


def _summarised(cohort: Cohort, topic: str, known: "Summary | None") -> TopicSummary | None:
    # Imported here, off the window's thread, because scipy.stats is slow to load.
    from cdvec.front import concerns, headlines, leads_with_periods, summarise

    summary = known or summarise(cohort)
    if topic not in summary.topics:
        return None
    default, variable = leads_with_periods(summary), summary.topics[topic][0]
    kinds = (each for each in (default, not default) if summary.cells_of(variable, in_periods=each))
    said = {each: headlines(summary, topic, in_periods=each) for each in kinds}
    return TopicSummary(summary, topic, said, concerns(summary, topic))


def _as_html(shown: TopicSummary) -> str:
    colours = theme.colours()
    link = f'style="color: {theme.legible(colours.accent)}; text-decoration: none"'
    parts = ["<b>What could change the answer</b>"]
    for number, each in enumerate(shown.concerns):
        subject = f'<a href="#{number}" {link}><b>{escape(each.subject)}</b></a> '
        parts.append(subject * bool(each.subject) + escape(each.rest))
    if not shown.concerns:
        parts.append("The checks found nothing.")
    parts += [
        f'<span style="color: {colours.muted}">{escape(n)}</span>' for n in shown.summary.notes
    ]
    return "".join(f'<p style="margin: 0 0 7px 0">{part}</p>' for part in parts)
