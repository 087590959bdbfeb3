"""Progress reports and cancellation for long work."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from cdvec.model.errors import CancelledError


@dataclass(frozen=True)
class Progress:
    """Handed to long work, which calls `update` a few times a second."""

    report: Callable[[float, str], None] | None = None
    is_cancelled: Callable[[], bool] | None = None
    label: str = ""
    low: float = 0.0
    high: float = 1.0

    def update(self, fraction: float) -> None:
        """Report the share of this work that is done, or raise `CancelledError`."""
        if self.is_cancelled is not None and self.is_cancelled():
            raise CancelledError
        if self.report is not None:
            self.report(self._overall(fraction), self.label)

    def part(self, start: float, end: float, label: str = "") -> "Progress":
        """The progress of a step that fills `start` to `end` of this work."""
        return replace(
            self, low=self._overall(start), high=self._overall(end), label=label or self.label
        )

    def step(self, index: int, count: int, label: str = "") -> "Progress":
        """The progress of step `index` (from 0) of `count` equal ones."""
        return self.part(index / count, (index + 1) / count, label)

    def _overall(self, fraction: float) -> float:
        return self.low + (self.high - self.low) * min(max(fraction, 0.0), 1.0)


SILENT = Progress()
