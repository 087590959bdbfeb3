"""The stretch of time that the traces show, for any panel to follow or move."""

from PySide6.QtCore import QObject, Signal


class TimeView(QObject):
    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.start_s, self.end_s = 0.0, 60.0

    @property
    def centre_s(self) -> float:
        return (self.start_s + self.end_s) / 2

    @property
    def width_s(self) -> float:
        return self.end_s - self.start_s

    def show(self, start_s: float, end_s: float) -> None:
        if (start_s, end_s) != (self.start_s, self.end_s):
            self.start_s, self.end_s = start_s, end_s
            self.changed.emit()

    def centre_on(self, time_s: float) -> None:
        self.show(time_s - self.width_s / 2, time_s + self.width_s / 2)
