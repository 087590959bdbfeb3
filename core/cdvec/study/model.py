"""A study: recordings with their marks, one set of settings, and results."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Unpack

from cdvec.io.formats.choices import NO_CHOICES, ImportChoices
from cdvec.model.inputs import ChannelChoice, Inputs
from cdvec.model.marks import BeatEdits, Mark, Period, new_id
from cdvec.model.settings import SETTINGS, Settings
from cdvec.study.outcomes import WHOLE, Outcomes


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
    start_s: float | None = None
    """With `duration_s`, the stretch to analyse. None takes the study's setting."""
    duration_s: float | None = None
    id: str = field(default_factory=new_id)

    def __post_init__(self) -> None:
        for name, value in self._stretch.items():
            SETTINGS[name].check(value)

    def __hash__(self) -> int:
        # Entries are keys of caches, and hashing thousands of marks would be slow.
        return hash(self.id)

    @cached_property
    def recording_key(self) -> str:
        """A digest of the files' content and how they are read, but not of where they are."""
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
        """Identifies the participant. Each recording without a code is a person of its own."""
        return self.participant.strip().casefold() or self.id

    def has_changed_from(self, earlier: "Entry") -> bool:
        """Whether a file that had been read before now has other content."""
        pairs = zip(earlier.sources, self.sources, strict=True)
        return any(old.checksum and old.checksum != new.checksum for old, new in pairs)

    @property
    def _stretch(self) -> dict[str, Any]:
        own = {"start_s": self.start_s, "duration_s": self.duration_s}
        return {name: value for name, value in own.items() if value is not None}

    def inputs(self, settings: Settings) -> Inputs:
        """The inputs for analysing this recording under the study's settings."""
        settings = replace(settings, **self._stretch)
        return Inputs(
            self.x, self.y, settings, self.marks, self.beat_edits, self.channels, self.given
        )


@dataclass(frozen=True)
class Study:
    """Recordings with their marks, one set of settings, and all that was found."""

    entries: tuple[Entry, ...] = ()
    settings: Settings = field(default_factory=Settings)
    outcomes: Mapping[str, Mapping[str, Outcomes]] = field(default_factory=dict)
    """By the entry's id, then by a period's id or `WHOLE`."""
    equal_length: bool = True
    """Whether c is found at one usable length for all recordings, and one for all periods."""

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

    def outcomes_of(self, entry_id: str, part_id: str = WHOLE) -> Outcomes:
        """What is stored for a recording or one of its periods, current or not."""
        return self.outcomes.get(entry_id, {}).get(part_id, {})

    def with_outcomes(
        self, entry_id: str, part_id: str = WHOLE, **new: Unpack[Outcomes]
    ) -> "Study":
        by_part = {
            **self.outcomes.get(entry_id, {}),
            part_id: self.outcomes_of(entry_id, part_id) | new,
        }
        return replace(self, outcomes={**self.outcomes, entry_id: by_part})

    def file_problem(self, entry: Entry) -> str:
        """Why the recording could not be opened when that was last tried; empty if it could."""
        outcome = self.outcomes_of(entry.id).get("file")
        return outcome.error if outcome and outcome.recording_key == entry.recording_key else ""


def _given(choices: dict[str, Any]) -> dict[str, Any]:
    """The choices that were made. Leaving out the rest keeps keys stable when choices are added."""
    return {
        name: float(value) if name == "rate_hz" else value
        for name, value in choices.items()
        if value is not None
    }
