"""The document as a cohort, shared by the study's panels."""

from PySide6.QtCore import QObject, QTimer, Signal

from cdvec.front import Cohort, Study, cohort_of
from cdvec_gui.document import Document


class LiveCohort(QObject):
    """The document's rows, worked out once for each change, and which of them are selected."""

    changed = Signal()
    """Emitted once after any number of changes to the document in one turn of the event loop."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._read: tuple[Study, Cohort] | None = None
        self._selected: list[str] = []
        timer = QTimer(self, singleShot=True, interval=0)
        timer.timeout.connect(self.changed)
        document.changed.connect(timer.start)

    @classmethod
    def of(cls, document: Document) -> "LiveCohort":
        return document.findChild(cls) or cls(document)

    @property
    def cohort(self) -> Cohort:
        study = self._document.study
        if self._read is None or self._read[0] is not study:
            self._read = study, cohort_of(study)
        return self._read[1]

    @property
    def selected(self) -> list[str]:
        """The ids that commands act on: those last selected in a table, or else the current one."""
        current = self._document.entry_id
        if current in self._selected:
            return [each for each in self._selected if self._document.study.entry(each)]
        return [current] if current else []

    def select(self, entry_ids: list[str]) -> None:
        """Select these entries and show the first, unless the current recording is among them."""
        self._selected = entry_ids
        if entry_ids and self._document.entry_id not in entry_ids:
            self._document.select(entry_ids[0])
        self.changed.emit()
