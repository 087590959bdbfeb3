"""Where a study's recordings are: paths that survive a move, and finding files that moved."""

import os
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePosixPath, PureWindowsPath

from cdvec.io.files import real_path
from cdvec.study.model import Entry, Study


def stored_path(study_file: Path, recording: Path) -> str:
    """Write a recording's path relative to the study, or absolute if it is on another drive."""
    if _is_foreign(str(recording)):
        return recording.as_posix()
    folder = real_path(study_file).parent
    recording = Path(os.path.normpath(recording.absolute()))
    # A link inside the study's folder is not followed, since it moves along with the folder.
    for parent in reversed(recording.parents):
        if real_path(parent) == folder:
            return recording.relative_to(parent).as_posix()
    recording = real_path(recording.parent) / recording.name
    try:
        return Path(os.path.relpath(recording, folder)).as_posix()
    except ValueError:
        return recording.as_posix()


def found_path(study_file: Path, stored: str) -> Path:
    """Find the file that a stored path means, or say where it ought to be if it is missing."""
    if not stored or "\0" in stored:
        raise ValueError(stored)
    folder = real_path(study_file).parent
    if _is_foreign(stored):
        parts = PureWindowsPath(stored).parts
        tails = (folder.joinpath(*parts[first:]) for first in range(1, len(parts)))
        return _first_present(tails) or Path(stored.replace("\\", "/"))
    spellings = [
        Path(os.path.normpath(folder / each)) for each in (stored, stored.replace("\\", "/"))
    ]
    return _first_present(spellings) or spellings[-1]


def missing_files(entry: Entry) -> list[Path]:
    return [each.path for each in entry.sources if each.path and not _is_present(each.path)]


def moves_like(study: Study, old: Path, new: Path) -> dict[Path, Path]:
    """Given that `old` has moved to `new`, find the other missing files that moved with it."""
    moves = {}
    for path in (path for entry in study.entries for path in missing_files(entry)):
        with suppress(ValueError):
            beside = os.path.normpath(new.parent / os.path.relpath(path, old.parent))
            if found := _first_present([Path(beside)]):
                moves[path] = found
    return {path: found for path, found in moves.items() if found != new} | {old: new}


def relocated(study: Study, moves: Mapping[Path, Path]) -> Study:
    """Apply moves of files. Checksums are kept, so a file with other content shows as changed."""

    def moved(entry: Entry) -> Entry:
        sources = tuple(
            replace(source, path=moves.get(source.path, source.path)) if source.path else source
            for source in entry.sources
        )
        return entry if sources == entry.sources else replace(entry, sources=sources)

    return replace(study, entries=tuple(map(moved, study.entries)))


def _is_foreign(stored: str) -> bool:
    """Whether a path is absolute on another kind of system, as C:/data is on Linux."""
    is_absolute = PureWindowsPath(stored).is_absolute() or PurePosixPath(stored).is_absolute()
    return is_absolute and not Path(stored).is_absolute()


def _first_present(paths: Iterable[Path]) -> Path | None:
    return next(filter(None, map(_in_any_case, paths)), None)


def _in_any_case(path: Path) -> Path | None:
    """Find a file whatever its letter case, which a study from Windows or macOS may not match."""
    if _is_present(path):
        return path
    parent = None if path.parent == path else _in_any_case(path.parent)
    if parent is None:
        return None
    with suppress(OSError):
        matches = [each for each in parent.iterdir() if _folded(each) == _folded(path)]
        exact = [each for each in matches if each.name == path.name]
        return (exact or matches)[0] if exact or len(matches) == 1 else None
    return None


def _folded(path: Path) -> str:
    # macOS also stores an accented letter as two characters.
    return unicodedata.normalize("NFC", path.name).casefold()


def _is_present(path: Path) -> bool:
    # Path.exists raises where a folder may not be entered.
    return os.path.exists(path)  # noqa: PTH110
