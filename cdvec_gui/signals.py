"""The samples behind the document's current entry, kept in step with it."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from cdvec.front import (
    Entry,
    Pair,
    Plan,
    choose_pair,
    fit_recipe,
    load_pair,
    make_plan,
    open_entry,
    settled_channels,
)
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recipe import Recipe
from cdvec.model.recording import Channel, Recording
from cdvec.model.roles import label_of, role_of
from cdvec_gui.document import Document
from cdvec_gui.tasks import Task, Tasks

LOADING, PLANNING = "loading", "planning"
MOST_UNPAIRED_SHOWN = 3
MANY_MARKS = 500
Planned = tuple[Plan, Recipe | None, CdvecError | None]


@dataclass(frozen=True)
class _Wanted:
    entry_id: str
    recording_key: str
    paths: tuple[object, ...]

    @classmethod
    def of(cls, entry: Entry) -> "_Wanted":
        return cls(entry.id, entry.recording_key, tuple(each.path for each in entry.sources))


class Signals(QObject):
    """Loads the recording, then its pair of channels, then the plan of their analysis.

    Each of the three is None unless it matches the document as it is now.
    """

    changed = Signal()
    file_changed = Signal(str)
    """The id of an entry whose file is no longer what it was."""
    shown_changed = Signal()

    def __init__(self, document: Document, tasks: Tasks) -> None:
        super().__init__(document)
        self._document, self._tasks = document, tasks
        self.recording: Recording | None = None
        self.pair: Pair | None = None
        """Its samples are in memory."""
        self.plan: Plan | None = None
        self.recipe: Recipe | None = None
        self.misfit: CdvecError | None = None
        """Why the plan has no recipe, such as too little data."""
        self.problem: CdvecError | None = None
        """What stopped the loading, if anything did."""
        self._ticked: set[str] = set()
        self._wanted: _Wanted | None = None
        self._inputs: Inputs | None = None
        self._offered: tuple[_Wanted, Recording] | None = None
        # Connected first, so that no view sees a new document with the old samples.
        document.changed.connect(self._follow)
        tasks.cancelled_by_user.connect(self._notice_cancel)

    @property
    def channels(self) -> list[Channel]:
        """All of the recording's channels, with the user's roles and labels."""
        if self.recording is None or self._inputs is None:
            return []
        with suppress(CdvecError):
            return settled_channels(self.recording, self._inputs)
        return list(self.recording.channels)

    @property
    def main_channels(self) -> tuple[Channel, ...]:
        """The pair, heart first. Without one, a few channels that help to choose it."""
        if self.pair is not None:
            return self.pair.heart, self.pair.partner
        channels = self.channels if self.problem is not None else []
        named = [channel for channel in channels if role_of(channel) != "other"]
        return tuple((named or channels)[:MOST_UNPAIRED_SHOWN])

    @property
    def other_shown_channels(self) -> list[Channel]:
        """The channel that is allowed for, and those that the user ticked to look at."""
        main, names = self.main_channels, {*self._ticked, self._inputs and self._inputs.given}
        return [each for each in self.channels if each.name in names and each not in main]

    @property
    def titles(self) -> dict[str, str]:
        """What to call each channel: its label or short name, or its whole name if those clash."""
        labels = {channel.name: label_of(channel) for channel in self.channels}
        counts = Counter(labels.values())
        return {name: label if counts[label] == 1 else name for name, label in labels.items()}

    def show_channel(self, name: str, is_shown: bool) -> None:
        """Show or hide a channel in every recording that has it. The analysis is not affected."""
        self._ticked = self._ticked | {name} if is_shown else self._ticked - {name}
        self.shown_changed.emit()

    def offer(self, entry: Entry, recording: Recording) -> None:
        """Hand over a recording that was just read, so that showing its entry needs no reading."""
        self._offered = _Wanted.of(entry), recording

    def reload(self) -> None:
        self._wanted = None
        self._follow()

    def _follow(self) -> None:
        entry, inputs = self._document.entry, self._document.inputs
        wanted = _Wanted.of(entry) if entry else None
        if wanted == self._wanted and inputs is self._inputs:
            return
        previous, self._inputs = self._inputs, inputs
        if wanted != self._wanted:
            self._wanted, self.recording, self.pair = wanted, None, None
            if self._offered and self._offered[0] == wanted:
                self.recording = self._offered[1]
            self._offered = None
        elif self.recording is None:
            return
        elif previous and inputs and _channel_choices(previous) != _channel_choices(inputs):
            self.pair = None
        self._advance()

    def _advance(self) -> None:
        """Start loading the first of the recording, the pair and the plan that is missing."""
        self.plan = self.recipe = self.misfit = self.problem = None
        entry, inputs, recording = self._document.entry, self._inputs, self.recording
        self._tasks.cancel(LOADING, PLANNING)
        if entry is not None and inputs is not None:
            if recording is None:
                self._open(entry)
            elif self.pair is None:
                self._load(recording, inputs)
            else:
                self._plan(recording, self.pair, inputs)
        self.changed.emit()

    def _open(self, entry: Entry) -> None:
        def opened(outcome: tuple[Entry, Recording]) -> None:
            found, self.recording = outcome
            self._wanted = _Wanted.of(found)
            if found.sources != entry.sources:
                self._note_checksums(entry, found)
            self._advance()

        self._tasks.run(
            LOADING,
            lambda job: open_entry(entry, job.progress),
            opened,
            label="Opening",
            on_error=self._fail,
        )

    def _note_checksums(self, entry: Entry, found: Entry) -> None:
        self._document.amend(lambda study: study.with_checksums(entry, found))
        if found.has_changed_from(entry):
            self.file_changed.emit(entry.id)

    def _load(self, recording: Recording, inputs: Inputs) -> None:
        def load(job: Task) -> Pair:
            pair = load_pair(recording, inputs, job.progress)
            for channel in (pair.x, pair.y):
                _ = channel.missing_spans
            return pair

        def loaded(pair: Pair) -> None:
            self.pair = pair
            self._advance()

        try:
            choose_pair(recording, inputs)
        except CdvecError as error:
            self.problem = error
        else:
            self._tasks.run(LOADING, load, loaded, label="Reading", on_error=self._fail)

    def _plan(self, recording: Recording, pair: Pair, inputs: Inputs) -> None:
        def planned(found: Planned) -> None:
            self.plan, self.recipe, self.misfit = found
            self.changed.emit()

        # A quick plan is made at once, so that the usable time follows a stroke without a blink.
        if pair.preset(inputs.settings.preset).uses_beats or len(inputs.marks) > MANY_MARKS:
            self._tasks.run(
                PLANNING,
                lambda job: _planned(recording, inputs, job.progress),
                planned,
                on_error=self._fail,
            )
            return
        try:
            self.plan, self.recipe, self.misfit = _planned(recording, inputs)
        except CdvecError as error:
            self.problem = error

    def _fail(self, error: CdvecError) -> None:
        self.problem = error
        self.changed.emit()

    def _notice_cancel(self) -> None:
        if self._wanted is not None and self.pair is None and self.problem is None:
            self._fail(CdvecError("Opening was cancelled. Choose File ▸ Reload to try again."))


def _planned(recording: Recording, inputs: Inputs, progress: Progress = SILENT) -> Planned:
    plan = make_plan(recording, inputs, progress)
    try:
        return plan, fit_recipe(plan)[0], None
    except CdvecError as error:
        return plan, None, error


def _channel_choices(inputs: Inputs) -> tuple[object, ...]:
    return inputs.x, inputs.y, inputs.given, inputs.channels
