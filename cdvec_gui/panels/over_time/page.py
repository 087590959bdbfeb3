"""What both pages have: a button, a strip for what is wrong, and a hint in place of content."""

from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QVBoxLayout, QWidget

from cdvec_gui import theme
from cdvec_gui.widgets import hint_label, plain_label, primary_button
from cdvec_gui.workspace import Workspace


class OverTimePage(QWidget):
    def __init__(self, workspace: Workspace, action: str, content: QWidget, *fields: QWidget):
        super().__init__()
        self._workspace = workspace
        self.button = primary_button(action)
        self.controls = QWidget()
        row = QHBoxLayout(self.controls)
        row.setContentsMargins(0, 0, 0, 0)
        row.addStretch()
        for widget in (*fields, self.button):
            row.addWidget(widget)
        self.state, self.hint = plain_label(tone="caution"), hint_label()
        self._body = QStackedWidget()
        for widget in (self.hint, content):
            self._body.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self.state)
        layout.addWidget(self._body, 1)
        for source in (workspace.document, workspace.signals, workspace.tasks, theme.events()):
            source.changed.connect(self.redraw)

    def redraw(self) -> None:
        raise NotImplementedError

    def _show_hint(self, advice: str) -> None:
        """The advice, unless something has to be put right first."""
        if self._workspace.document.entry is None:
            advice = "Open a recording to follow its coupling over time."
        self.hint.setText(str(self._workspace.signals.problem or advice))
        self._body.setCurrentIndex(0)
        self.state.hide()

    def _show_content(self, caution: str) -> None:
        self._body.setCurrentIndex(1)
        self.state.setText(caution)
        self.state.setVisible(bool(caution))
