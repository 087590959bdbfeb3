"""Gestures in progress. Each shows a draft as it moves, and edits the document only at its end."""

from dataclasses import dataclass, replace
from typing import Literal, Protocol

from cdvec_gui.traces.editor import Item
from cdvec_gui.traces.state import TraceState

GrabbedPart = Literal["start", "end", "body"]


class Drag(Protocol):
    def move(self, time_s: float) -> None: ...

    def finish(self) -> None: ...


@dataclass(frozen=True)
class Pan:
    state: TraceState
    held_s: float

    def move(self, time_s: float) -> None:
        self.state.navigator.go_to(self.state.view.start_s + self.held_s - time_s)

    def finish(self) -> None:
        """Nothing is left to do, since the view moved with the pointer."""


@dataclass(frozen=True)
class Brush:
    state: TraceState
    anchor_s: float

    def move(self, time_s: float) -> None:
        self.state.editor.show_draft(self.state.new_item(self.anchor_s, time_s))

    def finish(self) -> None:
        if (item := self.state.editor.draft) is not None:
            self.state.add(item)


@dataclass(frozen=True)
class Reshape:
    """Moves an item by its body, or resizes it by an edge, which may cross the other."""

    state: TraceState
    item: Item
    part: GrabbedPart
    held_s: float

    def move(self, time_s: float) -> None:
        item, navigator = self.item, self.state.navigator
        shift_s = time_s - self.held_s
        if self.part == "body":
            shift_s = min(shift_s, max(navigator.last_s - item.end_s, 0))
            shift_s = max(shift_s, min(navigator.first_s - item.start_s, 0))
        start_s, end_s = sorted(
            edge_s if self.part == other else navigator.inside(edge_s + shift_s)
            for edge_s, other in ((item.start_s, "end"), (item.end_s, "start"))
        )
        if start_s < end_s:
            self.state.editor.show_draft(replace(item, start_s=start_s, end_s=end_s))

    def finish(self) -> None:
        if (item := self.state.editor.draft) is not None:
            self.state.editor.put(item, "Move" if self.part == "body" else "Resize")


@dataclass(frozen=True)
class MoveBeat:
    state: TraceState
    beat_s: float

    def move(self, time_s: float) -> None:
        self.state.navigator.place_cursor(self.beat_s)
        self.state.beats.show_draft(self.state.navigator.inside(time_s))

    def finish(self) -> None:
        if (time_s := self.state.beats.draft_s) is not None:
            self.state.beats.move(self.beat_s, time_s)
