"""The file's annotations, and the marks and periods that they can become."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

from cdvec.model import wording
from cdvec.model.marks import Mark, Period
from cdvec.model.recording import Recording
from cdvec_gui.traces.stretches import Stretches

INSTANT_MARK_S = 1.0
"""The length of the mark around an annotation that has none of its own."""


@dataclass(frozen=True)
class Note:
    """An annotation as a stretch of time, with its text on one line."""

    start_s: float
    end_s: float
    text: str

    @property
    def is_instant(self) -> bool:
        return self.end_s <= self.start_s

    @property
    def summary(self) -> str:
        length = "" if self.is_instant else f" ({wording.duration(self.end_s - self.start_s)})"
        return f"{wording.clock(self.start_s, 1)}{length}  {self.text}"


def notes_of(recording: Recording | None) -> Stretches[Note]:
    return Stretches(
        Note(each.start_s, each.start_s + max(each.duration_s, 0), " ".join(each.text.split()))
        for each in (recording.annotations if recording else ())
    )


def as_marks(notes: Sequence[Note], first_s: float, last_s: float) -> list[Mark]:
    """A mark for each annotation that lies within the recording."""
    marks = []
    for note in notes:
        margin_s = INSTANT_MARK_S / 2 if note.is_instant else 0
        start_s, end_s = max(note.start_s - margin_s, first_s), min(note.end_s + margin_s, last_s)
        if start_s < end_s:
            marks.append(Mark(start_s, end_s, note.text, "imported"))
    return marks


def as_periods(
    notes: Sequence[Note], among: Sequence[Note], first_s: float, last_s: float
) -> list[Period]:
    """A period for each annotation. One with no length lasts until the next of `among`."""
    stops = [*sorted(note.start_s for note in among if note.start_s < last_s), last_s]
    periods = []
    for note in notes:
        following = stops[min(bisect_right(stops, note.start_s), len(stops) - 1)]
        start_s = max(note.start_s, first_s)
        end_s = following if note.is_instant else min(note.end_s, last_s)
        if start_s < end_s:
            periods.append(Period(start_s, end_s, note.text))
    return periods
