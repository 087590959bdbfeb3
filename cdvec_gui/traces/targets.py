"""What lies under the pointer."""

from dataclasses import dataclass

from PySide6.QtCore import QPointF

from cdvec.model.marks import Mark
from cdvec_gui.traces.annotations import Note
from cdvec_gui.traces.beat_layer import beat_points
from cdvec_gui.traces.drags import GrabbedPart
from cdvec_gui.traces.editor import Item
from cdvec_gui.traces.lane import Lane
from cdvec_gui.traces.layout import BAND_HEIGHT, LaneLayout
from cdvec_gui.traces.state import Tool, TraceState

REACH = 5
"""Pixels within which an edge or a line is hit."""
BEAT_REACH = 7


@dataclass(frozen=True)
class Target:
    time_s: float
    item: Item | None = None
    part: GrabbedPart | None = None
    """What a drag takes hold of; None where it would not take hold of the item."""
    suggestion: Mark | None = None
    note: Note | None = None
    beat_s: float | None = None
    is_on_heart: bool = False
    """Whether a beat can be added here."""
    shading: str = ""
    """Why this time is shaded, when it is for none of the above."""


def target_at(state: TraceState, layout: LaneLayout, point: QPointF) -> Target:
    time_s, reach_s = layout.ruler.time(point.x()), REACH * layout.ruler.pixel_s
    if (beat_s := _beat_at(state, layout, point)) is not None:
        return Target(beat_s, beat_s=beat_s)
    item, found = _item_at(state, layout, point), layout.lane_at(point)
    heart = state.lanes.heart
    return Target(
        time_s,
        item,
        _part_at(state, item, time_s, reach_s) if item else None,
        next(iter(state.review.waiting.near(time_s, reach_s)), None),
        _note_at(state, layout, point),
        is_on_heart=found is not None and heart is not None and found[0].key == heart.key,
        shading=_shading_at(state, found[0], time_s, layout.ruler.pixel_s) if found else "",
    )


def snapped(state: TraceState, time_s: float, pixel_s: float, held: Item | None) -> float:
    """The time, or else another period's edge or an annotation that lies within reach."""
    reach_s = REACH * pixel_s
    periods = (each for each in state.editor.periods.near(time_s, reach_s) if each != held)
    edges_s = [edge_s for each in periods for edge_s in (each.start_s, each.end_s)]
    edges_s += [note.start_s for note in state.notes.near(time_s, reach_s)]
    close_s = (edge_s for edge_s in edges_s if abs(edge_s - time_s) <= reach_s)
    return min(close_s, key=lambda edge_s: abs(edge_s - time_s), default=time_s)


def _shading_at(state: TraceState, lane: Lane, time_s: float, pixel_s: float) -> str:
    if lane.missing.touches(time_s - pixel_s, time_s + pixel_s):
        return "Missing data. It is left out, or bridged if too short to hide a beat or a breath."
    intervals = state.lanes.intervals
    if intervals and intervals.implausible.touches(time_s - pixel_s, time_s + pixel_s):
        return "A doubtful interval, left out of the rhythm. Is a beat missed, false or ectopic?"
    return ""


def _beat_at(state: TraceState, layout: LaneLayout, point: QPointF) -> float | None:
    """The beat whose dot is under the pointer. A drag anywhere else still brushes."""
    beat_s = state.beats.near(layout.ruler.time(point.x()), BEAT_REACH * layout.ruler.pixel_s)
    dot = None if beat_s is None else beat_points(state, layout).get(beat_s)
    return beat_s if dot is not None and abs(dot.y() - point.y()) <= BEAT_REACH else None


def _item_at(state: TraceState, layout: LaneLayout, point: QPointF) -> Item | None:
    editor = state.editor
    time_s, reach_s = layout.ruler.time(point.x()), REACH * layout.ruler.pixel_s
    periods = editor.periods.near(time_s, reach_s)
    found: list[Item]
    if point.y() < layout.lanes_top:
        half = BAND_HEIGHT / 2
        bands = ((period, layout.band_of(period)) for period in periods)
        found = [period for period, band in bands if abs(point.y() - band.center().y()) <= half]
    elif point.y() > layout.lanes_bottom:
        found = []
    else:
        # From inside only, so that the next period can be brushed from where one ends.
        selected = (period for period in periods if period.id in editor.selected)
        found = [each for each in selected if _inner_edge(each, time_s, reach_s)]
        if state.tool is not Tool.PERIOD:
            found += editor.marks.near(time_s, reach_s)
    return next((item for item in found if item.id in editor.selected), next(iter(found), None))


def _inner_edge(item: Item, time_s: float, reach_s: float) -> bool:
    return 0 <= min(time_s - item.start_s, item.end_s - time_s) <= reach_s


def _part_at(state: TraceState, item: Item, time_s: float, reach_s: float) -> GrabbedPart | None:
    length_s = item.end_s - item.start_s
    # Zoomed out, slivers lie everywhere, and a drag must still brush.
    is_sliver = length_s < reach_s and item.id not in state.editor.selected
    if state.tool is Tool.PAN or is_sliver:
        return None
    edge_s = min(reach_s, length_s / 3)
    if time_s <= item.start_s + edge_s:
        return "start"
    return "end" if time_s >= item.end_s - edge_s else "body"


def _note_at(state: TraceState, layout: LaneLayout, point: QPointF) -> Note | None:
    """The annotation whose line, or whose label in the band, is under the pointer."""
    ruler = layout.ruler
    time_s, reach_s = ruler.time(point.x()), REACH * ruler.pixel_s
    notes = state.notes
    lined = (each for each in notes.near(time_s, reach_s) if abs(each.start_s - time_s) <= reach_s)
    if (note := next(lined, None)) is not None or point.y() <= layout.lanes_bottom:
        return note
    return next(reversed(notes.within(time_s - 20 * reach_s, time_s)), None)
