"""The traces' commands, with their keys and menus."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu

from cdvec_gui.traces.dialogs import AnnotationsDialog, ItemDialog
from cdvec_gui.traces.editor import COMMON_REASONS
from cdvec_gui.traces.keyboard import FocusKeys, KeyboardBrush, MenuKeys
from cdvec_gui.traces.plot import TracePlot
from cdvec_gui.traces.state import Tool, TraceState
from cdvec_gui.traces.targets import Target
from cdvec_gui.widgets import title_case

ZOOM_STEP = 2.0
GAIN_STEP = 1.5
TOOLS = {
    Tool.PAN: ("&Pan Tool", "H", "Drag to move along the recording"),
    Tool.MARK: ("&Mark Tool", "M", "Drag across an artefact to leave it out of the analysis"),
    Tool.PERIOD: (
        "Period Too&l",
        "P",
        "Drag across a phase, such as baseline or tilt, to analyse it by itself",
    ),
}


class TraceActions(QObject):
    """Adds the traces' commands. Their keys work only while the traces have the focus."""

    def __init__(self, state: TraceState, plot: TracePlot) -> None:
        super().__init__(plot)
        self._state, self._plot, self._commands = state, plot, state.workspace.commands
        self._keyboard = KeyboardBrush(state, plot)
        self._focus_keys = FocusKeys(self)
        self._add_view_commands()
        self._add_moving_commands()
        self.tools = self._add_tools()
        self._add_editing_commands()
        self._add_review_commands()
        self._add_beat_commands()
        MenuKeys(state.workspace.window, self)
        plot.double_clicked.connect(self._open)
        state.changed.connect(self._refresh)
        state.navigator.cursor_moved.connect(self._refresh)

    def _add(
        self,
        menu: str | QMenu,
        text: str,
        run: Callable[[], object],
        *keys: str,
        when: Callable[[], object] = lambda: True,
        tip: str = "",
    ) -> QAction:
        def run_in_sight() -> None:
            self._state.workspace.show_view("signals")
            run()

        action = self._commands.add(
            menu,
            text,
            run_in_sight,
            keys=keys,
            tip=tip,
            when=lambda: self._state.is_ready and when(),
        )
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        action.setShortcutVisibleInContextMenu(True)
        self._plot.addAction(action)
        self._focus_keys.add(action)
        return action

    def _add_view_commands(self) -> None:
        add, navigator, lanes = partial(self._add, "View"), self._state.navigator, self._state.lanes
        self._commands.separate("View")
        self._commands.add("View", "Go to the &Traces", self._go_to_traces, keys=["F6"])
        self.zoom_in = add("Zoom &In", partial(navigator.zoom, ZOOM_STEP), "+", "=")
        self.zoom_out = add("Zoom &Out", partial(navigator.zoom, 1 / ZOOM_STEP), "-")
        self.zoom_all = add("&Whole Recording", navigator.show_all, "W")
        add("&Larger Amplitude", partial(self._plot.magnify, GAIN_STEP), "Up")
        add("&Smaller Amplitude", partial(self._plot.magnify, 1 / GAIN_STEP), "Down")
        add("&Automatic Amplitude", partial(self._plot.magnify, None), "0")
        self.prepared = add(
            "&Prepared Signals",
            lambda: lanes.show_prepared(not lanes.wants_prepared),
            "R",
            when=lambda: lanes.plan or lanes.wants_prepared,
            tip="Show the signals as the analysis sees them, filtered and resampled",
        )
        self.landmarks = add(
            "&Beats and Breaths",
            lambda: lanes.show_landmarks(not lanes.wants_landmarks),
            "V",
            tip="Show the beats, the heart period and the breaths that were found",
        )
        for switch in (self.prepared, self.landmarks):
            switch.setCheckable(True)

    def _add_moving_commands(self) -> None:
        add = partial(self._add, self._commands.menus["View"].addMenu("&Move"))
        navigator = self._state.navigator
        add("Forward a Little", partial(navigator.scroll, 0.1), "Right")
        add("Back a Little", partial(navigator.scroll, -0.1), "Left")
        add("Next Page", partial(navigator.scroll, 1), "PgDown")
        add("Previous Page", partial(navigator.scroll, -1), "PgUp")
        add("To the Beginning", lambda: navigator.go_to(navigator.first_s), "Home")
        add("To the End", lambda: navigator.go_to(navigator.last_s), "End")
        add("Cursor Forward", partial(navigator.step_cursor, 1), "Shift+Right")
        add("Cursor Back", partial(navigator.step_cursor, -1), "Shift+Left")
        self._commands.separate("View")

    def _add_tools(self) -> dict[Tool, QAction]:
        group, tools = QActionGroup(self), {}
        for tool, (text, key, tip) in TOOLS.items():
            action = self._add("Marks", text, partial(self._use, tool), key, tip=tip)
            action.setIconText(tool.value)
            action.setCheckable(True)
            action.setChecked(tool is self._state.tool)
            tools[tool] = group.addAction(action)
        self._commands.separate("Marks")
        return tools

    def _add_editing_commands(self) -> None:
        add, editor, keyboard = partial(self._add, "Marks"), self._state.editor, self._keyboard
        self.add_by_times = add(
            "Add by &Times…", lambda: self._add_at(self._state.navigator.here_s), "T"
        )
        add("&Start at the Cursor", keyboard.start, "S")
        add("&End at the Cursor", keyboard.end, "E")
        self.from_annotations = add(
            "From the File's &Annotations…",
            lambda: AnnotationsDialog(self._state, self._plot).open(),
            when=lambda: self._state.notes,
        )
        self._commands.separate("Marks")
        add("&Next Mark", partial(self._state.visit_mark, 1), "N", when=lambda: editor.marks)
        add(
            "Pre&vious Mark",
            partial(self._state.visit_mark, -1),
            "Shift+N",
            when=lambda: editor.marks,
        )
        self.edit = add("Ed&it…", self._edit, "Return", "Enter", when=lambda: editor.current)
        self.reasons = self._commands.menus["Marks"].addMenu("&Reason")
        for number, reason in enumerate(COMMON_REASONS, 1):
            give = partial(editor.give_reason, reason)
            self._add(
                self.reasons,
                title_case(reason),
                give,
                str(number),
                when=lambda: editor.selected_marks,
            )
        self.delete = add(
            "&Delete",
            self._state.delete_selected,
            "Del",
            "Backspace",
            when=lambda: editor.selected or self._state.beats.selected_s is not None,
        )
        self._commands.separate("Marks")

    def _add_review_commands(self) -> None:
        review, signals = self._state.review, self._state.workspace.signals
        self.suggest = self._add(
            "Marks",
            "Su&ggest Artefacts",
            review.start,
            "F",
            when=lambda: signals.pair and not review.is_searching,
            tip="Find flat lines, saturation, spikes and movement, for you to accept or skip",
        )
        menu = self._commands.menus["Marks"].addMenu("Suggesti&ons")
        add = partial(self._add, menu, when=lambda: review.current)
        self.review = (
            add("Accept", review.accept, "A"),
            add("Skip", review.skip, "X"),
            add("Back", review.back, "Z", when=lambda: review.earlier),
            add("Accept All", review.accept_all, "Shift+A"),
            add("Close", review.close, "Q", tip="Discard the suggestions that are left"),
        )

    def _add_beat_commands(self) -> None:
        state, beats = self._state, self._state.beats
        menu = self._commands.menus["Marks"].addMenu("&Beats")
        add = partial(self._add, menu, when=lambda: state.lanes.intervals)
        self.add_beat = add(
            "Add a Beat at the Cursor", lambda: beats.add(state.navigator.here_s), "B"
        )
        add("Next Beat", partial(beats.step, 1), ".")
        add("Previous Beat", partial(beats.step, -1), ",")
        add = partial(add, when=lambda: (found := state.lanes.intervals) and len(found.doubtful_s))
        self.next_doubtful = add(
            "Next Doubtful Beat",
            partial(self._visit_doubtful, 1),
            "D",
            "I",
            tip="Go to the next beat whose interval is left out of the rhythm",
        )
        add("Previous Doubtful Beat", partial(self._visit_doubtful, -1), "Shift+D", "Shift+I")

    def _visit_doubtful(self, step: int) -> None:
        self._state.editor.select()
        self._state.beats.visit_doubtful(step)
        self._plot.setFocus()

    def _go_to_traces(self) -> None:
        self._state.workspace.show_view("signals")
        self._plot.setFocus()

    def _use(self, tool: Tool) -> None:
        self._state.use(tool)
        self._plot.setFocus()

    def _add_at(self, time_s: float) -> None:
        length_s = self._state.view.width_s / 10
        start_s = min(time_s, self._state.navigator.last_s - length_s)
        if (item := self._state.new_item(start_s, start_s + length_s)) is not None:
            ItemDialog(self._state, item, self._plot).open()

    def _edit(self) -> None:
        if (item := self._state.editor.current) is not None:
            ItemDialog(self._state, item, self._plot).open()

    def _open(self, target: Target) -> None:
        if target.item is not None:
            self._state.editor.select([target.item])
            self._edit()
        elif target.is_on_heart:
            self._state.beats.add(target.time_s)

    def _refresh(self) -> None:
        self.prepared.setChecked(self._state.lanes.wants_prepared)
        self.landmarks.setChecked(self._state.lanes.wants_landmarks)
        self._commands.refresh()
