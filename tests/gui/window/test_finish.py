import sys
from collections import Counter

import pytest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QDialog,
    QGraphicsView,
    QHeaderView,
    QLineEdit,
    QMessageBox,
    QTextBrowser,
    QWidget,
)

from cdvec_gui import crash, launch, theme
from cdvec_gui.commands import key_of


def test_an_unexpected_error_keeps_the_work_and_logs_no_patient_detail(
    user, monkeypatch, private_state
):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    user.brush(25, 33)
    crash.install(user.window, user.window.study_files.autosave_now)
    try:
        {}["/data/participant-0042.edf"]
    except KeyError:
        sys.excepthook(*sys.exc_info())
    box = user.window.findChild(QMessageBox)
    assert box.isVisible()
    box.close()
    log = (private_state / "errors.log").read_text(encoding="utf-8")
    assert ("KeyError" in log, "0042" in log, "/" in log) == (True, False, False)
    assert list(private_state.glob("*/*.cdvec"))


def test_the_theme_and_the_layout_are_remembered(user):
    try:
        theme.choose("dark")
        assert user.window.traces.plot.backgroundBrush().color().lightness() < 50
        user.window.traces.parentWidget().setSizes([700, 400])
        sizes = user.window.traces.parentWidget().sizes()
        user.quit()
        user.launch()
        assert theme.choice() == "dark"
        assert user.window.traces.parentWidget().sizes() == pytest.approx(sizes, abs=30)
    finally:
        theme.choose("system")


def test_no_key_has_two_commands_and_the_sheet_lists_them(user):
    actions = [each for menu in user.workspace.commands.menus.values() for each in menu.actions()]
    keys = Counter(key.toString() for action in actions for key in action.shortcuts())
    assert keys["M"] == 1
    assert [key for key, count in keys.items() if count > 1] == []
    user.menu("Help", "Keyboard Shortcuts")
    (sheet,) = (each for each in user.window.findChildren(QDialog) if each.isVisible())
    text = sheet.findChild(QTextBrowser).toPlainText()
    sheet.close()
    assert [each for each in actions if key_of(each) not in text] == []
    assert ("Zoom In" in text, "Suggestions ▸ Accept All" in text) == (True, True)


def test_every_control_has_an_accessible_name(user):
    for key in "3641":
        user.press(f"Ctrl+{key}")
    kinds = (
        QAbstractItemView,
        QAbstractSpinBox,
        QComboBox,
        QGraphicsView,
        QLineEdit,
        QAbstractButton,
    )

    def is_part_of_a_control(widget):
        parent = widget.parentWidget()
        return parent is not None and (isinstance(parent, kinds) or is_part_of_a_control(parent))

    nameless = [
        widget
        for widget in user.window.centralWidget().findChildren(QWidget)
        if isinstance(widget, kinds) and not isinstance(widget, QHeaderView)
        if not (widget.accessibleName() or is_part_of_a_control(widget))
        if not (isinstance(widget, QAbstractButton) and widget.text())
    ]
    assert nameless == []


def test_the_manual_opens_offline_and_its_links_lead_on(user):
    user.press("F1")
    manual = user.window.help.manual
    assert manual.pages[manual.contents.currentRow()] == "tutorial.md"
    manual.browser.anchorClicked.emit("method.md")
    assert "cross-distance" in manual.browser.toPlainText().lower()
    manual.show_page("validation/physiology.md")
    assert manual.pages[manual.contents.currentRow()] == "validation/physiology.md"
    manual.browser.anchorClicked.emit("../tutorial.md")
    assert manual.pages[manual.contents.currentRow()] == "tutorial.md"
    manual.close()


def test_without_a_display_the_demo_is_analysed(monkeypatch, capsys):
    monkeypatch.setattr(sys, "platform", "linux")
    for name in launch.DISPLAY_VARIABLES:
        monkeypatch.delenv(name, raising=False)
    assert launch.main([]) == 0
    assert capsys.readouterr().out.startswith("Breathing drives the heart")


def test_a_mistyped_subcommand_gets_the_list(capsys):
    assert launch.main(["analise"]) == 2
    assert "analyse" in capsys.readouterr().err
