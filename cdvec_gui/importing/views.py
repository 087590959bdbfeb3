"""The import dialog's pictures of a table: its first rows, and the start of its signals."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QContextMenuEvent
from PySide6.QtWidgets import QAbstractItemView, QTableWidget, QTableWidgetItem

from cdvec.front import Preview
from cdvec.model.arrays import Floats
from cdvec.model.recording import Recording
from cdvec_gui import theme
from cdvec_gui.plots import Plot

MAX_COLUMNS = 64
MAX_ROWS_ABOVE = 200
MAX_TRACES = 4
TRACE_SAMPLES = (300, 10_000)
TRACE_S = 10.0


@dataclass(frozen=True, eq=False)
class Trace:
    name: str
    times: Floats
    heights: Floats
    """From −0.5 to 0.5."""


def traces_of(recording: Recording | None, has_rate: bool) -> list[Trace]:
    """Reads samples, so it belongs on a worker thread."""
    if recording is None:
        return []
    channels = recording.channels[:MAX_TRACES]
    fastest = max(channel.rate_hz for channel in channels)
    wanted = TRACE_S * fastest if has_rate and not channels[0].per_beat else 2000
    shown_s = np.clip(wanted, *TRACE_SAMPLES) / fastest
    traces = []
    for channel in channels:
        # Halved, so that the range of the largest numbers does not overflow.
        values = channel.load(keep=False)[: int(shown_s * channel.rate_hz) + 1] / 2
        known = values[np.isfinite(values)]
        if len(known):
            values = (values - (known.max() + known.min()) / 2) / (np.ptp(known) or 1)
        times = channel.start_s + np.arange(len(values)) / channel.rate_hz
        traces.append(Trace(channel.name, times, values))
    return traces


class TracesView(Plot):
    def __init__(self) -> None:
        super().__init__("The start of the signals")
        self.setMinimumHeight(150)
        self.show_traces([], has_rate=True)

    def show_traces(self, traces: Sequence[Trace], has_rate: bool) -> None:
        self.plotItem.clear()
        for place, trace in enumerate(traces):
            heights = 0.85 * trace.heights - place
            self.plotItem.plot(trace.times, heights, pen=theme.colours().trace, connect="finite")
        names = [_shortened(trace.name, 16) for trace in traces]
        axis = self.plotItem.getAxis("left")
        axis.setTicks([[(-place, name) for place, name in enumerate(names)]])
        axis.setWidth(16 + max(map(self.fontMetrics().horizontalAdvance, names), default=0))
        self.plotItem.setYRange(0.5 - max(len(traces), 1), 0.5, padding=0)
        self.plotItem.showAxis("bottom", bool(traces))
        self.set_axis_label("bottom", "Seconds" if has_rate else "Samples")

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        event.ignore()


class RowsView(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("The first rows of the file")
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setMaximumSectionSize(240)
        self.horizontalHeader().setMinimumSectionSize(90)

    def show_rows(self, seen: Preview) -> None:
        skipped = max(seen.first_data_row - MAX_ROWS_ABOVE, 0)
        rows = seen.rows[skipped:]
        width = min(max(map(len, rows), default=0), MAX_COLUMNS)
        self.clear()
        self.setRowCount(len(rows))
        self.setColumnCount(width)
        self.setHorizontalHeaderLabels([_role(seen, number) for number in range(1, width + 1)])
        self.setVerticalHeaderLabels([str(skipped + row + 1) for row in range(len(rows))])
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells[:width]):
                self.setItem(row, column, _item(cell, seen, skipped + row + 1, column + 1))
        self.resizeColumnsToContents()
        top = (seen.reading.header_row or seen.first_data_row) - skipped - 4
        self.scrollTo(
            self.model().index(max(top, 0), 0), QAbstractItemView.ScrollHint.PositionAtTop
        )


def _role(seen: Preview, column: int) -> str:
    if column == seen.reading.time_column:
        return f"{column}: time"
    return f"{column}: signal" if column in (seen.reading.signal_columns or ()) else str(column)


def _item(cell: str, seen: Preview, row: int, column: int) -> QTableWidgetItem:
    item = QTableWidgetItem(_shortened(cell.strip(), 100))
    is_used = column in (seen.reading.time_column, *(seen.reading.signal_columns or ()))
    if row == seen.reading.header_row:
        item.setBackground(QColor(theme.colours().notice))
    elif row < seen.first_data_row or not is_used:
        item.setForeground(QColor(theme.colours().muted))
    if row >= seen.first_data_row > 0 or row == seen.reading.header_row:
        item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    return item


def _shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"
