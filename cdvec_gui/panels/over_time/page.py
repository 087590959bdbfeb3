"""What both pages share: the choice of answer, a button, a caution strip and a hint."""

from collections.abc import Sequence
from typing import TypeVar

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QRadioButton, QStackedWidget, QVBoxLayout, QWidget

from cdvec.model import sentences
from cdvec_gui import theme
from cdvec_gui.widgets import hint_label, plain_label, primary_button
from cdvec_gui.workspace import Workspace

Answer = TypeVar("Answer")


class OverTimePage(QWidget):
    """A page draws only while it is on screen, and makes its content on first use."""

    def __init__(self, workspace: Workspace, action: str, *fields: QWidget) -> None:
        super().__init__()
        self._workspace = workspace
        self.button = primary_button(action)
        self.rhythm = QRadioButton(sentences.RHYTHM)
        self.rhythm.setChecked(True)
        self.shape = QRadioButton(sentences.SHAPE)
        self.controls = QWidget()
        row = QHBoxLayout(self.controls)
        row.setContentsMargins(16, 0, 0, 0)
        for choice in (self.rhythm, self.shape):
            row.addWidget(choice)
        row.addStretch()
        for widget in (*fields, self.button):
            row.addWidget(widget)
        self.state, self.hint = plain_label(tone="caution"), hint_label()
        self._body = QStackedWidget()
        self._body.addWidget(self.hint)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self.state)
        layout.addWidget(self._body, 1)
        self.shape.toggled.connect(self.refresh)
        for source in (workspace.document, workspace.signals, workspace.tasks, theme.events()):
            source.changed.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def refresh(self) -> None:
        if self.isVisible():
            self._redraw()

    def _redraw(self) -> None:
        raise NotImplementedError

    def _content(self) -> QWidget:
        raise NotImplementedError

    def _chosen(self, answers: Sequence[Answer]) -> Answer:
        return answers[-1] if self.shape.isChecked() else answers[0]

    def _show_hint(self, advice: str) -> None:
        """Show the advice in place of the content, unless something must be put right first."""
        if self._workspace.document.entry is None:
            advice = "Open a recording to follow its coupling over time."
        self.hint.setText(str(self._workspace.signals.problem or advice))
        self._body.setCurrentIndex(0)
        for widget in (self.state, self.rhythm, self.shape):
            widget.hide()

    def _show_content(self, caution: str, *, has_two_answers: bool) -> None:
        if self._body.count() == 1:
            self._body.addWidget(self._content())
        self._body.setCurrentIndex(1)
        self.state.setText(caution)
        self.state.setVisible(bool(caution))
        for choice in (self.rhythm, self.shape):
            choice.setVisible(has_two_answers)
