"""What holds for every recording, whichever reader made it."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from cdvec.io.formats import limits
from cdvec.io.formats.quiet import quiet
from cdvec.model import wording
from cdvec.model.arrays import Floats
from cdvec.model.errors import CancelledError, CdvecError
from cdvec.model.progress import Progress
from cdvec.model.recording import Annotation, Channel, Recording

RATE_TOLERANCE = 1e-3
"""Rates fitted to time stamps differ from the nominal one by less than this share."""


@contextmanager
def plain_errors(path: Path, format_name: str = "") -> Iterator[None]:
    """Turn whatever goes wrong in reading `path` into a `CdvecError`."""
    try:
        with quiet():
            yield
    except (CdvecError, CancelledError):
        raise
    except Exception as error:
        raise CdvecError(_explain(error, path, format_name)) from error


def _explain(error: Exception, path: Path, format_name: str) -> str:
    if isinstance(error, MemoryError):
        return (
            f"There is not enough memory to read “{path.name}”. "
            "Close other programs, or export a shorter part of the recording."
        )
    if isinstance(error, ImportError):
        return f"A part of cdvec that reads “{path.name}” is missing ({error}). Install it again."
    if isinstance(error, OSError) and error.filename is not None:
        name = Path(str(error.filename)).name
        if isinstance(error, FileNotFoundError):
            return f"“{name}” was not found. Check its name and folder, and that its drive is on."
        return (
            f"“{name}” could not be opened ({error.strerror}). Close any program that is using "
            "it, and check that you are allowed to read it."
        )
    attempt = f" as {format_name}" if format_name else ""
    return (
        f"“{path.name}” could not be read{attempt}: it is damaged, cut short, or laid out in a "
        "way that cdvec does not know. Copy or export it again."
    )


def finish(recording: Recording, path: Path, format_name: str, rate_hz: float | None) -> Recording:
    """The reader's recording, checked and completed. `rate_hz` is the rate that the user gave."""
    limits.check_channels(len(recording.channels))
    names = unique_names(channel.name for channel in recording.channels)
    named = [replace(c, name=name) for c, name in zip(recording.channels, names, strict=True)]
    channels = [channel for channel in named if channel.sample_count > 0]
    if not channels:
        raise CdvecError(f"“{path.name}” holds no recorded samples. Export the recording again.")
    for channel in channels:
        limits.check_rate(channel.rate_hz)
        limits.check_samples(channel.sample_count)
        if channel.per_beat is not None:
            limits.check_gap(
                channel.end_s - channel.start_s, 3.0 * len(channel.per_beat.values), channel.rate_hz
            )

    files = tuple(dict.fromkeys(file.absolute() for file in (path, *recording.files)))
    source = _Source(path, format_name, {file: _stamp(file) for file in files})
    warnings = (*recording.warnings, *_empty_warning(named), *_rate_warning(channels, rate_hz))
    return replace(
        recording,
        channels=tuple(
            replace(
                c,
                loader=_GuardedLoader(c, source),
                is_rate_typed=c.rate_hz == rate_hz and c.per_beat is None,
            )
            for c in channels
        ),
        format=recording.format or format_name,
        annotations=_tidy(recording.annotations),
        warnings=tuple(dict.fromkeys(warnings)),
        files=files,
    )


def unique_names(labels: Iterable[str]) -> list[str]:
    """Make names unique: a second “II” becomes “II (2)”, and a blank becomes “Channel 3”."""
    names = [_one_line(label) or f"Channel {number}" for number, label in enumerate(labels, 1)]
    taken, seen = set(names), set()
    for index, name in enumerate(names):
        if name in seen:
            copy = 2
            while f"{name} ({copy})" in taken:
                copy += 1
            names[index] = f"{name} ({copy})"
            taken.add(names[index])
        seen.add(name)
    return names


def _one_line(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text).strip()


def _tidy(annotations: Iterable[Annotation]) -> tuple[Annotation, ...]:
    timed = (note for note in annotations if math.isfinite(note.start_s + note.duration_s))
    return tuple(sorted(timed, key=lambda note: note.start_s))


def _empty_warning(channels: list[Channel]) -> tuple[str, ...]:
    empty = wording.quoted_list(c.name for c in channels if c.sample_count <= 0)
    return (f"Channels without samples were left out: {empty}.",) if empty else ()


def _rate_warning(channels: list[Channel], given_hz: float | None) -> tuple[str, ...]:
    if given_hz is None:
        return ()
    rates = sorted({channel.rate_hz for channel in channels if channel.per_beat is None})
    others = [rate for rate in rates if not math.isclose(rate, given_hz, rel_tol=RATE_TOLERANCE)]
    if not others:
        return ()
    where = "" if others == rates else " for every channel"
    return (
        f"The rate that you gave, {given_hz:g} Hz, was not used{where}, because the file gives "
        f"its own: {', '.join(f'{rate:g} Hz' for rate in others)}.",
    )


def _stamp(file: Path) -> tuple[int, int]:
    status = file.stat()
    return status.st_size, status.st_mtime_ns


@dataclass(frozen=True)
class _Source:
    """The files behind a recording, as they were when it was opened."""

    path: Path
    format_name: str
    stamps: dict[Path, tuple[int, int]]

    def check_unchanged(self) -> None:
        for file, stamp in self.stamps.items():
            if not file.exists():
                raise CdvecError(
                    f"“{file.name}” was moved or deleted after it was opened, or its drive is "
                    "off. Put it back, or open it from its new place."
                )
            if _stamp(file) != stamp:
                raise CdvecError(f"“{file.name}” changed after it was opened. Open it again.")


@dataclass(frozen=True)
class _GuardedLoader:
    channel: Channel
    source: _Source

    def __call__(self, progress: Progress) -> Floats:
        with plain_errors(self.source.path, self.source.format_name):
            self.source.check_unchanged()
            samples = self.channel.loader(progress)
            self.source.check_unchanged()
            if samples.shape != (self.channel.sample_count,):
                raise ValueError(f"{samples.shape} samples, not {self.channel.sample_count}")
        return samples
