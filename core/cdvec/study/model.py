"""A study: recordings with their marks, one set of settings, and results."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from cdvec.io.formats.choices import NO_CHOICES, ImportChoices
from cdvec.model.inputs import ChannelChoice, Inputs
from cdvec.model.marks import BeatEdits, Mark, Period, new_id
from cdvec.model.result import Names, Result
from cdvec.model.settings import Settings

WHOLE = "whole"
"""The scope of a recording's own analysis, as opposed to a period's or the cohort's."""
FILE = "file"
"""The scope that holds why a recording could not be opened, whatever the inputs."""


@dataclass(frozen=True)
class Source:
    """A file that the user picked, or else a built-in example."""

    path: Path | None
    checksum: str = ""
    """SHA-256 of the file, taking in its companions, when it was last read."""
    choices: ImportChoices = NO_CHOICES
    example: str | None = None

    @property
    def name(self) -> str:
        """The file's name without its folder."""
        return self.example or "" if self.path is None else self.path.name


@dataclass(frozen=True)
class Entry:
    """One recording, in one file or two, and all that the user did to it."""

    sources: tuple[Source, ...]
    participant: str = ""
    group: str = ""
    offset_s: float | None = None
    x: str | None = None
    y: str | None = None
    marks: tuple[Mark, ...] = ()
    periods: tuple[Period, ...] = ()
    beat_edits: BeatEdits = field(default_factory=BeatEdits)
    reviewed: bool = False
    channels: tuple[ChannelChoice, ...] = ()
    given: str | None = None
    id: str = field(default_factory=new_id)

    def __hash__(self) -> int:
        # Hashing thousands of marks would cost more than the caches that this keys can save.
        return hash(self.id)

    @cached_property
    def recording_key(self) -> str:
        """Equal for entries that open as the same samples, wherever their files now lie."""
        sources = [
            [source.checksum, source.example, _given(asdict(source.choices))]
            for source in self.sources
        ]
        offset = None if self.offset_s is None else float(self.offset_s)
        text = json.dumps([sources, offset], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:24]

    @property
    def name(self) -> str:
        return " + ".join(source.name for source in self.sources)

    @property
    def label(self) -> str:
        return self.participant or self.name

    @property
    def person(self) -> str:
        """Equal for recordings of one participant. Those without a code are all different."""
        return self.participant.strip().casefold() or self.id

    def has_changed_from(self, earlier: "Entry") -> bool:
        """Whether a file that had been read before now has other content."""
        pairs = zip(earlier.sources, self.sources, strict=True)
        return any(old.checksum and old.checksum != new.checksum for old, new in pairs)

    def inputs(self, settings: Settings) -> Inputs:
        return Inputs(
            self.x, self.y, settings, self.marks, self.beat_edits, self.channels, self.given
        )


@dataclass(frozen=True)
class Extent:
    """How much there is to analyse: all that a cohort must know to choose its common length."""

    segments: int
    usable_seconds: float
    preset: str
    names: Names


@dataclass(frozen=True)
class Control:
    """The indices, by direction, of one person's breathing with another's heart."""

    segments: int
    c: Mapping[str, float]
    m: Mapping[str, float]


@dataclass(frozen=True)
class Outcome:
    """A finding, or why there is none, with the recording and inputs that it came from."""

    recording_key: str
    inputs_key: str
    result: Result | None = None
    error: str = ""
    extent: Extent | None = None
    control: Control | None = None

    def is_current(self, entry: Entry, inputs: Inputs) -> bool:
        return (self.recording_key, self.inputs_key) == (entry.recording_key, inputs.key)


@dataclass(frozen=True)
class Study:
    entries: tuple[Entry, ...] = ()
    settings: Settings = field(default_factory=Settings)
    outcomes: Mapping[tuple[str, str], Outcome] = field(default_factory=dict)
    """By entry id and scope."""
    equal_length: bool = True
    """Whether the cohort is analysed at one usable length."""

    def entry(self, entry_id: str | None) -> Entry | None:
        return next((entry for entry in self.entries if entry.id == entry_id), None)

    def with_entry(self, entry_id: str, **changes: Any) -> "Study":
        entries = (
            replace(entry, **changes) if entry.id == entry_id else entry for entry in self.entries
        )
        return replace(self, entries=tuple(entries))

    def with_checksums(self, asked: Entry, found: Entry) -> "Study":
        """Note what reading an entry's files found, unless it has other files by now."""
        entry = self.entry(asked.id)
        if entry is None or entry.sources != asked.sources or found.sources == asked.sources:
            return self
        return self.with_entry(entry.id, sources=found.sources)

    def with_outcome(self, entry_id: str, scope: str, outcome: Outcome) -> "Study":
        return replace(self, outcomes={**self.outcomes, (entry_id, scope): outcome})

    def file_problem(self, entry: Entry) -> str:
        """Why the recording could not be opened when that was last tried; empty if it could."""
        outcome = self.outcomes.get((entry.id, FILE))
        return outcome.error if outcome and outcome.recording_key == entry.recording_key else ""


def _given(choices: dict[str, Any]) -> dict[str, Any]:
    # Without the choices left open, a choice added in a later version changes no key.
    return {
        name: float(value) if name == "rate_hz" else value
        for name, value in choices.items()
        if value is not None
    }
