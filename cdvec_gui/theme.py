"""Light and dark colours, following the system unless the user chooses."""

from dataclasses import asdict, dataclass
from functools import cache
from string import Template

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from cdvec.model.folders import resource
from cdvec_gui import preferences

CHOICES = ("system", "light", "dark")
DISABLED = "#8A919B"


@dataclass(frozen=True)
class Colours:
    window: str
    base: str
    """Behind plots and lists."""
    field: str
    """Behind buttons and fields."""
    text: str
    muted: str
    line: str
    trace: str
    accent: str
    chosen: str
    """Behind the selected row of a list at the side."""
    notice: str
    caution: str
    problem: str


LIGHT = Colours(
    window="#F3F4F6",
    base="#FFFFFF",
    field="#FFFFFF",
    text="#1C2128",
    muted="#5B6470",
    line="#D3D7DE",
    trace="#2B3440",
    accent="#0072B2",
    chosen="#CFE3F3",
    notice="#E1EFF9",
    caution="#FDF2D7",
    problem="#FBE3E0",
)
DARK = Colours(
    window="#24282F",
    base="#181B20",
    field="#2E333B",
    text="#E6E9EE",
    muted="#9BA4B1",
    line="#3D434D",
    trace="#D5DAE2",
    accent="#1F7FBD",
    chosen="#24496A",
    notice="#1C3648",
    caution="#463A19",
    problem="#522823",
)


class _Events(QObject):
    changed = Signal()


@cache
def events() -> _Events:
    """The source of `changed`, to which a QObject connects a method that recolours it."""
    return _Events()


def colours() -> Colours:
    is_dark = QGuiApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128
    return DARK if is_dark else LIGHT


def legible(colour: str) -> str:
    """A plot's colour, shaded so that text in it stands out from the theme's background."""
    plain = QColor(colour)
    return (plain.lighter(145) if colours() is DARK else plain.darker(120)).name()


def choice() -> str:
    stored = preferences.store().value("theme")
    return stored if isinstance(stored, str) and stored in CHOICES else "system"


def choose(name: str) -> None:
    preferences.store().setValue("theme", name)
    apply()


def apply() -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    is_dark = {"system": system_is_dark, "light": False, "dark": True}[choice()]
    chosen = DARK if is_dark else LIGHT
    application.setPalette(_palette(chosen))
    sheet = Template(resource("style.qss").read_text(encoding="utf-8"))
    application.setStyleSheet(sheet.substitute(asdict(chosen), icons=resource("icons").as_posix()))
    events().changed.emit()


def set_tone(widget: QWidget, tone: str) -> None:
    """Give a widget one of the style sheet's tones, such as "muted", "caution" or "problem"."""
    if widget.property("tone") != tone:
        widget.setProperty("tone", tone)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def _palette(chosen: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(chosen.window), QColor(chosen.window))
    for colour, roles in (
        (chosen.base, (role.Base, role.ToolTipBase)),
        (chosen.window, (role.AlternateBase,)),
        (chosen.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (chosen.muted, (role.PlaceholderText,)),
        (chosen.accent, (role.Highlight, role.Accent, role.Link)),
        ("#FFFFFF", (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(DISABLED))
    return palette
