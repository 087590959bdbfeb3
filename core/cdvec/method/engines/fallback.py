"""An engine that carries on with another when the GPU fails."""

from collections.abc import Callable
from typing import TypeVar

from cdvec.method.engines.base import Engine, RowSums, Segments
from cdvec.method.engines.gpu import first_line
from cdvec.model.arrays import Floats32, Ints
from cdvec.model.errors import CancelledError
from cdvec.model.progress import SILENT, Progress

Answer = TypeVar("Answer")


class FallbackEngine:
    """Uses the preferred engine until it fails, then repeats that call and goes on with a spare."""

    def __init__(self, preferred: Engine, make_spare: Callable[[], Engine]) -> None:
        self._preferred = self._current = preferred
        self._make_spare = make_spare
        self.notices: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self._current.name

    @property
    def device(self) -> str:
        return self._current.device

    def sum_rows(
        self,
        segments: Segments,
        rows: Ints,
        *,
        theiler: int,
        depth: int,
        m_depth: int,
        progress: Progress = SILENT,
    ) -> RowSums:
        return self._attempt(
            lambda engine: engine.sum_rows(
                segments, rows, theiler=theiler, depth=depth, m_depth=m_depth, progress=progress
            )
        )

    def list_partners(
        self,
        series: Floats32,
        rows: Ints,
        ranks: Ints,
        *,
        ring_window: int = 0,
        progress: Progress = SILENT,
    ) -> Ints:
        return self._attempt(
            lambda engine: engine.list_partners(
                series, rows, ranks, ring_window=ring_window, progress=progress
            )
        )

    def _attempt(self, call: Callable[[Engine], Answer]) -> Answer:
        if self._current is self._preferred:
            try:
                return call(self._preferred)
            except CancelledError:
                raise
            except Exception as error:
                self._current = self._make_spare()
                cause = first_line(error.__cause__ or error)
                self.notices = (
                    f"The GPU failed ({cause}), so the work was done on the CPU. "
                    "The results are unaffected. “cdvec doctor” checks the GPU.",
                )
        return call(self._current)
