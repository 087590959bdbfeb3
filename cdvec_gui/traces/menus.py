"""The right-click menus of the traces and of the list of marks."""

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtWidgets import QMenu

from cdvec_gui.traces.actions import TraceActions
from cdvec_gui.traces.annotations import Note
from cdvec_gui.traces.plot import TracePlot
from cdvec_gui.traces.state import TraceState
from cdvec_gui.traces.targets import Target


class ContextMenus(QObject):
    def __init__(self, state: TraceState, actions: TraceActions, plot: TracePlot) -> None:
        super().__init__(plot)
        self._state, self._actions, self._plot = state, actions, plot

    def show_for_selection(self, position: QPoint) -> None:
        if self._state.editor.selected:
            menu = self._new_menu()
            self._add_selection_items(menu)
            menu.popup(position)

    def show_for_target(self, target: Target, position: QPoint) -> None:
        menu, actions = self._new_menu(), self._actions
        if target.item is not None:
            self._add_selection_items(menu)
        elif target.suggestion is not None:
            menu.addActions(actions.review[:2])
        elif target.beat_s is not None:
            menu.addAction(actions.delete)
        else:
            if target.is_on_heart:
                menu.addAction(actions.add_beat)
            menu.addAction(actions.add_by_times)
        menu.addSeparator()
        if target.note is not None:
            self._add_note_items(menu, target.note)
        if self._state.notes:
            menu.addAction(actions.from_annotations)
        menu.addSeparator()
        menu.addActions([actions.zoom_all, actions.prepared])
        menu.addSeparator()
        self._plot.add_export_items(menu)
        menu.popup(position)

    def _new_menu(self) -> QMenu:
        menu = QMenu(self._plot)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        return menu

    def _add_selection_items(self, menu: QMenu) -> None:
        menu.addAction(self._actions.edit)
        if self._state.editor.selected_marks:
            menu.addMenu(self._actions.reasons)
        menu.addAction(self._actions.delete)

    def _add_note_items(self, menu: QMenu, note: Note) -> None:
        state = self._state
        menu.addAction("Make This Annotation a Mark", lambda: state.mark_notes([note]))
        menu.addAction(
            "Make This Annotation a Period",
            lambda: state.divide_by_notes([note], state.notes.items),
        )
