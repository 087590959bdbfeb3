"""The column beside the answer: what to check, the triangle and the physiology."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from cdvec.model.result import Result
from cdvec_gui import theme
from cdvec_gui.labels import paragraph
from cdvec_gui.panels.result import triangle_plot
from cdvec_gui.panels.result.checks import Checks, cautions_to_list
from cdvec_gui.panels.result.physiology import PhysiologyBox
from cdvec_gui.widgets import plain_label

CHECKING = "The data have yet to be checked…"
NOTHING_FOUND = "The automatic checks found nothing that needs attention."
ONLY_THE_HEADLINE = "Nothing besides what the answer says."


class SideColumn(QScrollArea):
    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Cautions and physiology")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(290)
        self._drawn: object = None
        self.checks, self.physiology = Checks(), PhysiologyBox()
        self.triangle = triangle_plot.TrianglePlot()
        self._triangle_box, self._key = QWidget(), paragraph(tone="muted")
        box = QVBoxLayout(self._triangle_box)
        box.setContentsMargins(0, 0, 0, 0)
        box.addWidget(plain_label("Three signals", "verdict"))
        box.addWidget(self.triangle)
        box.addWidget(self._key)
        content = QWidget()
        column = QVBoxLayout(content)
        column.setContentsMargins(0, 0, 6, 0)
        column.setSpacing(14)
        for part in (self.checks, self._triangle_box, self.physiology):
            column.addWidget(part)
        column.addStretch()
        self.setWidget(content)
        for widget in (content, self.viewport()):
            widget.setAutoFillBackground(False)

    def show_result(self, result: Result, *, is_current: bool, is_running: bool) -> None:
        drawing = (result, is_current, is_running, theme.colours())
        if drawing == self._drawn:
            return
        self._drawn = drawing
        ranks = {each.rank for answer in result.answers for each in answer.cautions}
        if_none = ONLY_THE_HEADLINE if "headline" in ranks else NOTHING_FOUND
        self.checks.show_cautions(cautions_to_list(result), CHECKING if is_running else if_none)
        physiology = result.physiology or result.headline.physiology
        self.physiology.setVisible(physiology is not None)
        self.physiology.setEnabled(is_current)
        if physiology is not None:
            self.physiology.show_physiology(physiology, current=is_current)
        self._triangle_box.setVisible(result.triangle is not None)
        if result.triangle is not None:
            self.triangle.show_triangle(result.triangle, current=is_current)
            self._key.setText(
                triangle_plot.KEY if result.triangle.links else triangle_plot.NO_LINKS
            )
