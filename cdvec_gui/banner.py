"""The strip under the toolbar that tells of a problem without stopping the work."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QToolButton

from cdvec_gui import theme
from cdvec_gui.widgets import plain_label

Offer = tuple[str, Callable[[], object]]


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self._label = plain_label(selectable=True)
        self._label.setAccessibleName("Message")
        self._buttons: list[QPushButton] = []
        close = QToolButton(autoRaise=True)
        close.setText("×")
        close.setAccessibleName("Dismiss the message")
        close.clicked.connect(self.dismiss)
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(12, 4, 6, 4)
        self._row.addWidget(self._label, 1)
        self._row.addWidget(close)
        self.hide()

    @property
    def text(self) -> str:
        return self._label.text()

    @property
    def problem_text(self) -> str:
        return self.text if self.property("tone") == "problem" else ""

    def problem(self, text: str, *offers: Offer) -> None:
        self._show("problem", text, offers)

    def notice(self, text: str, *offers: Offer) -> None:
        """Show a message, with a button for each offer: its text and what it does."""
        self._show("notice", text, offers)

    def dismiss(self) -> None:
        self.hide()
        self._label.clear()
        while self._buttons:
            button = self._buttons.pop()
            button.hide()
            button.deleteLater()

    def dismiss_problem(self) -> None:
        if self.property("tone") == "problem":
            self.dismiss()

    def _show(self, tone: str, text: str, offers: tuple[Offer, ...]) -> None:
        self.dismiss()
        self._label.setText(text)
        for title, run in offers:
            button = QPushButton(title)
            button.clicked.connect(lambda _checked=False, run=run: self._take(run))
            self._row.insertWidget(self._row.count() - 1, button)
            self._buttons.append(button)
        theme.set_tone(self, tone)
        self.show()

    def _take(self, run: Callable[[], object]) -> None:
        self.dismiss()
        run()
