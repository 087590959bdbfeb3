"""The row of tools above the traces."""

from cdvec_gui.toolbar import ToolBar
from cdvec_gui.traces.actions import TraceActions
from cdvec_gui.traces.state import Tool, TraceState

TOOL_ICONS = {Tool.PAN: "hand", Tool.MARK: "highlighter", Tool.PERIOD: "between-horizontal-start"}


class TraceTools(ToolBar):
    def __init__(self, state: TraceState, actions: TraceActions) -> None:
        super().__init__("Tools for the traces")
        self.setObjectName("traceTools")
        self._state, self._next_doubtful = state, actions.next_doubtful
        self.add_buttons({TOOL_ICONS[tool]: action for tool, action in actions.tools.items()})
        self.addSeparator()
        self.add_buttons({"wand-sparkles": actions.suggest, "heart-pulse": actions.next_doubtful})
        self.add_space()
        actions.landmarks.setIconText("Beats")
        actions.prepared.setIconText("Prepared")
        self.addActions([actions.landmarks, actions.prepared])
        self.addSeparator()
        zooms = {
            "zoom-out": actions.zoom_out,
            "zoom-in": actions.zoom_in,
            "move-horizontal": actions.zoom_all,
        }
        self.add_buttons(zooms, with_text=False)
        state.lanes.changed.connect(self._count_doubtful)
        self._count_doubtful()

    def _count_doubtful(self) -> None:
        intervals = self._state.lanes.intervals
        count = f" ({len(intervals.doubtful_s)})" if intervals and len(intervals.beats_s) else ""
        self._next_doubtful.setIconText(f"Next Doubtful{count}")
