"""Correcting the detected heartbeats."""

import numpy as np
from PySide6.QtCore import QObject, Signal

from cdvec.model.arrays import Floats
from cdvec_gui.document import Document
from cdvec_gui.traces.lanes import Lanes
from cdvec_gui.traces.navigator import Navigator

AT_CURSOR_S = 0.002
CLOSE_LOOK_S = 12.0


class Beats(QObject):
    """The selected beat is the one that the cursor stands on."""

    draft_changed = Signal()

    def __init__(
        self, document: Document, lanes: Lanes, navigator: Navigator, parent: QObject
    ) -> None:
        super().__init__(parent)
        self._document, self._lanes, self._navigator = document, lanes, navigator
        self.draft_s: float | None = None
        """Where the selected beat is being dragged to."""

    @property
    def selected_s(self) -> float | None:
        cursor_s = self._navigator.cursor_s
        return None if cursor_s is None else self.near(cursor_s, AT_CURSOR_S)

    def near(self, time_s: float, reach_s: float) -> float | None:
        if (intervals := self._lanes.intervals) is None or len(intervals.beats_s) == 0:
            return None
        after = np.searchsorted(intervals.beats_s, time_s)
        either = intervals.beats_s.take([after - 1, after], mode="clip")
        nearest_s = float(either[np.abs(either - time_s).argmin()])
        return nearest_s if abs(nearest_s - time_s) <= reach_s else None

    def show_draft(self, time_s: float | None) -> None:
        self.draft_s = time_s
        self.draft_changed.emit()

    def step(self, step: int) -> None:
        """Select the next (1) or previous (−1) beat."""
        if (intervals := self._lanes.intervals) and len(
            ahead := self._ahead(intervals.beats_s, step)
        ):
            self._navigator.reveal(float(ahead[0]), float(ahead[0]))
            self._navigator.place_cursor(float(ahead[0]))

    def visit_doubtful(self, step: int) -> None:
        """Select the next (1) or previous (−1) doubtful beat, close enough to correct it."""
        intervals, view = self._lanes.intervals, self._navigator.view
        if intervals is None or len(intervals.doubtful_s) == 0:
            return
        doubtful_s = intervals.doubtful_s
        beat_s = float(np.append(self._ahead(doubtful_s, step), doubtful_s[::step])[0])
        width_s = min(view.width_s, CLOSE_LOOK_S)
        self._navigator.show(beat_s - width_s / 2, width_s)
        self._navigator.place_cursor(beat_s)

    def _ahead(self, times_s: Floats, step: int) -> Floats:
        """The times past the cursor, nearest first. With no cursor, those in view count too."""
        navigator, view = self._navigator, self._navigator.view
        from_s = navigator.here_s
        if from_s != navigator.cursor_s:
            from_s = view.start_s if step > 0 else view.end_s
        return times_s[(times_s - from_s) * step > AT_CURSOR_S][::step]

    def add(self, time_s: float) -> None:
        self._edit("Add beat", added_s=time_s)

    def move(self, beat_s: float, time_s: float) -> None:
        self._edit("Move beat", beat_s, time_s)

    def delete_selected(self) -> None:
        self._edit("Delete beat", self.selected_s)

    def _edit(
        self, text: str, removed_s: float | None = None, added_s: float | None = None
    ) -> None:
        from cdvec.front import with_beat_added, with_beat_removed

        heart, inputs = self._lanes.landmarks.heart, self._document.inputs
        if heart is None or inputs is None:
            return
        edits = inputs.beat_edits
        if removed_s is not None:
            edits = with_beat_removed(heart, inputs.marked, edits, removed_s)
        if added_s is not None:
            edits = with_beat_added(heart, inputs.marked, edits, added_s)
        self._document.edit_entry(text, beat_edits=edits)
        self._navigator.place_cursor(removed_s if added_s is None else added_s)
