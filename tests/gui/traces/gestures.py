"""Mouse and key gestures on the traces, as the window system would deliver them."""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QKeySequence, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from cdvec_gui.traces.beat_layer import beat_points

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def ready(qtbot, panel):
    qtbot.waitUntil(lambda: panel.state.is_ready and panel.plot.isVisible(), timeout=60_000)
    QApplication.processEvents()


def point(panel, time_s, lane=0):
    """Low in a lane, clear of the beats. A lane of "periods" or "annotations" is that band."""
    places = panel.plot.places
    bands = {"periods": 9, "annotations": places.lanes_bottom + 9}
    y = bands[lane] if lane in bands else places.lanes[lane][1].bottom - 4
    return panel.plot.point_at(time_s, y).toPoint()


def beat_point(panel, beat_s):
    dot = beat_points(panel.state, panel.plot.places)[beat_s]
    return panel.plot.point_at(beat_s, dot.y()).toPoint()


def hold(panel, start, end, button=LEFT):
    """Press at one point and move to another, without letting go."""
    viewport = panel.plot.viewport()
    QTest.mousePress(viewport, button, PLAIN, start)
    for position in ((start + end) / 2, end):
        QTest.mouseMove(viewport, position)


def let_go(panel, position, button=LEFT):
    QTest.mouseRelease(panel.plot.viewport(), button, PLAIN, position)


def drag(panel, start, end, button=LEFT):
    hold(panel, start, end, button)
    let_go(panel, end, button)


def brush(qtbot, panel, start_s, end_s, lane=0):
    """Drag from one time to another with the tool in hand, first bringing both into view."""
    ready(qtbot, panel)
    view, (low, high) = panel.state.view, sorted((start_s, end_s))
    if low < view.start_s or high > view.end_s:
        panel.state.navigator.reveal(low, high)
    drag(panel, point(panel, start_s, lane), point(panel, end_s, lane))


def click(panel, position):
    QTest.mouseClick(panel.plot.viewport(), LEFT, PLAIN, position)


def double_click(panel, position):
    click(panel, position)
    QTest.mouseDClick(panel.plot.viewport(), LEFT, PLAIN, position)
    let_go(panel, position)


def right_click(widget, position):
    """The menu that opens on a plot or a list."""
    viewport, reason = widget.viewport(), QContextMenuEvent.Reason.Mouse
    QTest.mouseClick(viewport, Qt.MouseButton.RightButton, PLAIN, position)
    event = QContextMenuEvent(reason, position, viewport.mapToGlobal(position))
    QApplication.sendEvent(viewport, event)
    return QApplication.activePopupWidget()


def pick(menu, text):
    (action,) = (each for each in menu.actions() if each.text().replace("&", "") == text)
    window = menu.parentWidget().window()
    QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(action).center())
    # Without a window manager, nothing hands the focus back.
    (QApplication.activeModalWidget() or window).activateWindow()
    QApplication.processEvents()


def wheel(panel, position, up=0, left=0, modifiers=PLAIN):
    """Turn the wheel by so many notches."""
    viewport = panel.plot.viewport()
    event = QWheelEvent(
        QPointF(position),
        QPointF(viewport.mapToGlobal(position)),
        QPoint(),
        QPoint(round(120 * left), round(120 * up)),
        Qt.MouseButton.NoButton,
        modifiers,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(viewport, event)


def press(*keys):
    """Keys such as "Shift+N", to whatever has the focus."""
    for key in keys:
        combination = QKeySequence(key)[0]
        QTest.keyClick(_focused(), combination.key(), combination.keyboardModifiers())


def type_text(text):
    QTest.keyClicks(_focused(), text)


def _focused():
    widget = QApplication.focusWidget()
    assert widget is not None, "nothing has the focus"
    return widget
