import re

from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu, QPushButton, QTabBar

from cdvec_gui.widgets import title_case
from tests.gui.traces import gestures


def titles(menu):
    return [action.text() for action in menu.actions() if not action.isSeparator()]


def test_menus_buttons_and_tabs_share_one_style_of_capitals(user):
    user.brush(25, 33)
    window = user.window
    texts = [text for menu in window.menuBar().findChildren(QMenu) for text in titles(menu)]
    texts += [button.text() for button in window.findChildren(QPushButton)]
    texts += [bar.tabText(i) for bar in window.findChildren(QTabBar) for i in range(bar.count())]
    texts = [text.replace("&", "") for text in texts]
    assert "Undo Add Mark" in texts
    assert [text for text in texts if text != title_case(text)] == []


def test_each_menu_item_has_a_letter_of_its_own(user):
    for name, menu in user.workspace.commands.menus.items():
        if name != "Examples":
            letters = [re.findall("&(.)", text.lower()) for text in titles(menu)]
            assert len({found[0] for found in letters if found}) == len(letters), titles(menu)


def test_the_export_menu_saves_any_plot_on_screen(user, tmp_path):
    user.workspace.document.edit_settings("Shorten", duration_s=120)
    user.analyse()
    menu = user.window.pictures.save
    menu.popup(user.window.pos())
    assert len([text for text in titles(menu) if text.startswith("Cross-distance vector")]) == 2
    menu.close()
    user.show("signals")
    menu.popup(user.window.pos())
    assert titles(menu) == ["Traces…"]
    user.will_pick(path := tmp_path / "traces.png")
    gestures.pick(menu, "Traces…")
    assert QImage(str(path)).width() == user.window.traces.plot.width() * 4


def test_a_submenus_letter_is_not_taken_for_a_key_of_the_traces(user):
    view = user.workspace.commands.menus["View"]
    view.popup(user.window.pos())
    for letter in "hs":
        QTest.keyClick(QApplication.activePopupWidget(), letter)
    assert QApplication.activePopupWidget() is None


def test_tab_comes_round_to_the_traces(user):
    stops = []
    for _ in range(40):
        user.press("Tab")
        stops.append(QApplication.focusWidget())
    assert {user.window.traces.plot, user.window.settings.preset} <= set(stops)
