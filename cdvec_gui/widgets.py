"""Small widgets that keep users' text plain and accept either decimal mark."""

import html
from typing import TypeVar

from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QValidator, QWheelEvent
from PySide6.QtWidgets import (
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QLabel,
    QMessageBox,
    QPushButton,
    QStackedWidget,
    QWidget,
)

Page = TypeVar("Page", bound=QWidget)

LOWER_CASE = {
    *("a", "an", "and", "as", "at", "by", "for", "from", "of", "or", "the", "to"),
    *("cdvec", "k1", "k2"),
}


def plain_label(text: str = "", tone: str = "", *, selectable: bool = False) -> QLabel:
    """A wrapping label that never takes its text for markup."""
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    label.setProperty("tone", tone)
    if selectable:
        label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return label


def hint_label(text: str = "") -> QLabel:
    """A centred label that tells, in an empty view, what to do next."""
    label = plain_label(text, "muted")
    label.setAlignment(Qt.AlignmentFlag.AlignCenter)
    label.setMargin(12)
    return label


def added_page(pages: QStackedWidget, page: Page) -> Page:
    """Add a page to a stack and return it, for pages that are made on first use."""
    pages.addWidget(page)
    return page


def compact_form(parent: QWidget) -> QFormLayout:
    """A form for a narrow column, laid out alike on every system."""
    form = QFormLayout(parent)
    form.setContentsMargins(0, 0, 0, 0)
    form.setVerticalSpacing(3)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return form


def plain_tooltip(text: str) -> str:
    """Text for `setToolTip`, which would otherwise guess at markup. It also wraps."""
    return "<qt>" + html.escape(text).replace("\n", "<br>") + "</qt>"


def menu_text(text: str) -> str:
    """Text for a menu item, tab or button, where & would otherwise mark a key."""
    return text.replace("&", "&&")


def title_case(text: str) -> str:
    """Capitalise the text of a menu item, button or tab. Labels are written like sentences."""
    return " ".join(
        word if word in LOWER_CASE else word[0].upper() + word[1:] for word in text.split()
    )


def primary_button(text: str) -> QPushButton:
    # Outside a dialog, only this makes Enter press a button that has the focus.
    button = QPushButton(text, autoDefault=True)
    button.setProperty("tone", "primary")
    return button


def ask(parent: QWidget, question: str, detail: str, *answers: str) -> str | None:
    """The chosen answer, or None for Cancel. The first answer is the default."""
    box = QMessageBox(QMessageBox.Icon.Question, "cdvec", f"{question}\n\n{detail}", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = {text: box.addButton(text, QMessageBox.ButtonRole.AcceptRole) for text in answers}
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(buttons[answers[0]])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((text for text, button in buttons.items() if button is clicked), None)


class ChoiceField(QComboBox):
    """A drop-down that stays narrow, and that scrolling past does not change."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class NumberField(QDoubleSpinBox):
    """Takes a point or a comma as the decimal mark, and signals only finished values."""

    def __init__(
        self, name: str, low: float, high: float, *, decimals: int = 0, unit: str = ""
    ) -> None:
        super().__init__()
        locale = self.locale()
        locale.setNumberOptions(
            QLocale.NumberOption.OmitGroupSeparator | QLocale.NumberOption.RejectGroupSeparator
        )
        self.setLocale(locale)
        self.setAccessibleName(name)
        self.setDecimals(decimals)
        self.setRange(low, high)
        self.setSuffix(f" {unit}" if unit else "")
        self.setKeyboardTracking(False)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def show_value(self, value: float) -> None:
        """Set the value without signalling, and without disturbing what is being typed."""
        if value != self.value():
            self.blockSignals(True)
            self.setValue(value)
            self.blockSignals(False)

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        return super().validate(self._localised(text), position)

    def valueFromText(self, text: str) -> float:
        return super().valueFromText(self._localised(text))

    def textFromValue(self, value: float) -> str:
        text = super().textFromValue(value)
        point = self.locale().decimalPoint()
        return text.rstrip("0").removesuffix(point) if point in text else text

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()

    def _localised(self, text: str) -> str:
        point = self.locale().decimalPoint()
        return text.replace(",", point).replace(".", point)
