"""Moving about a recording without leaving it: the view and the cursor."""

from PySide6.QtCore import QObject, Signal

from cdvec_gui.time_view import TimeView
from cdvec_gui.traces.lanes import Lanes
from cdvec_gui.workspace import Workspace

FEWEST_SAMPLES_IN_VIEW = 20
NARROWEST_VIEW_S = 0.1
CURSOR_STEPS_IN_VIEW = 100


class Navigator(QObject):
    cursor_moved = Signal()

    def __init__(self, workspace: Workspace, lanes: Lanes, parent: QObject) -> None:
        super().__init__(parent)
        self.view: TimeView = workspace.view
        self.first_s, self.last_s = self.view.start_s, self.view.end_s
        self.cursor_s: float | None = None
        self._document, self._lanes = workspace.document, lanes
        self._narrowest_s = NARROWEST_VIEW_S
        self._entry_id: str | None = None
        self._awaited: tuple[str | None, float, float] | None = None
        lanes.opened.connect(self._open)
        workspace.place_wanted.connect(self._visit)
        self.view.changed.connect(self._keep_inside)

    @property
    def here_s(self) -> float:
        """Where a key acts: at the cursor if that is in view, or else in the middle."""
        cursor_s, view = self.cursor_s, self.view
        in_view = cursor_s is not None and view.start_s <= cursor_s <= view.end_s
        return cursor_s if cursor_s is not None and in_view else view.centre_s

    def inside(self, time_s: float) -> float:
        """The nearest whole millisecond that the recording holds, or else its very end."""
        return min(max(round(time_s, 3), self.first_s), self.last_s)

    def show(self, start_s: float, width_s: float) -> None:
        width_s = self._allowed(width_s)
        start_s = max(min(start_s, self.last_s - width_s), self.first_s)
        self.view.show(start_s, min(start_s + width_s, self.last_s))

    def show_all(self) -> None:
        self.show(self.first_s, self.last_s - self.first_s)

    def go_to(self, start_s: float) -> None:
        self.show(start_s, self.view.width_s)

    def scroll(self, pages: float) -> None:
        self.go_to(self.view.start_s + pages * self.view.width_s)

    def zoom(self, factor: float, about_s: float | None = None) -> None:
        """Zoom in by a factor above 1, or else out. The time `about_s` stays in its place."""
        about_s = self.here_s if about_s is None else about_s
        width_s = self._allowed(self.view.width_s / factor)
        self.show(about_s - (about_s - self.view.start_s) * width_s / self.view.width_s, width_s)

    def reveal(self, start_s: float, end_s: float) -> None:
        """Bring a stretch into view with its surroundings, at a scale where it can be judged."""
        if not self._lanes.raw:
            return
        view, length_s = self.view, end_s - start_s
        widest_s = max(self._lanes.opening_width_s, 50 * length_s)
        if view.start_s <= start_s and end_s <= view.end_s and view.width_s <= widest_s:
            return
        width_s = view.width_s if view.width_s <= widest_s else self._lanes.opening_width_s
        width_s = max(width_s, 1.5 * length_s)
        self.show((start_s + end_s - width_s) / 2, width_s)

    def place_cursor(self, time_s: float | None) -> None:
        self.cursor_s = None if time_s is None else self.inside(time_s)
        self.cursor_moved.emit()

    def step_cursor(self, steps: int) -> None:
        view = self.view
        time_s = self.inside(self.here_s + steps * view.width_s / CURSOR_STEPS_IN_VIEW)
        if not view.start_s <= time_s <= view.end_s:
            view.centre_on(time_s)
        self.place_cursor(time_s)

    def _allowed(self, width_s: float) -> float:
        return min(max(width_s, self._narrowest_s), self.last_s - self.first_s)

    def _open(self) -> None:
        channels = [lane.channel for lane in self._lanes.raw]
        fastest_hz = max(channel.rate_hz for channel in channels)
        self._narrowest_s = max(FEWEST_SAMPLES_IN_VIEW / fastest_hz, NARROWEST_VIEW_S)
        self.first_s = min(channel.start_s for channel in channels)
        self.last_s = max(self.first_s + 1 / fastest_hz, *(each.end_s for each in channels))
        if self._document.entry_id == self._entry_id:
            self._keep_inside()
        else:
            self._entry_id = self._document.entry_id
            self.place_cursor(None)
            self.show(self.first_s, self._lanes.opening_width_s)
        awaited, self._awaited = self._awaited, None
        if awaited is not None and awaited[0] == self._entry_id:
            self._visit(*awaited[1:])

    def _visit(self, start_s: float, end_s: float) -> None:
        """Show a stretch that another panel asks for, once the recording has loaded."""
        if self._lanes.raw:
            self.reveal(start_s, end_s)
            self.place_cursor(start_s)
        else:
            self._awaited = self._document.entry_id, start_s, end_s

    def _keep_inside(self) -> None:
        """Move the view back within the recording, if another panel has moved it out."""
        view = self.view
        if self._lanes.raw and (view.start_s < self.first_s or view.end_s > self.last_s):
            self.show(view.start_s, view.width_s)
