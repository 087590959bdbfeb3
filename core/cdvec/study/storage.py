"""Reading and writing the study file. docs/studies.md describes the format."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cdvec
from cdvec.io.files import atomic_write
from cdvec.model.errors import CdvecError
from cdvec.study.kinds import MalformedError
from cdvec.study.model import WHOLE, Entry, Outcome, Study
from cdvec.study.schema import contents_of

EXTENSION = ".cdvec"
FORMAT = "cdvec study"
VERSION = 1


class ChangedOnDiskError(CdvecError):
    """Saving would overwrite what another window or program has saved since."""


@dataclass(frozen=True)
class StudyFile:
    study: Study
    stamp: str
    """Identifies the file's content, for `save_study` to compare with."""
    labels: Mapping[str, str]
    """Notes of whatever wrote the file; the next save drops them."""


def is_study(path: Path) -> bool:
    return path.suffix.lower() == EXTENSION


def load_study(path: Path) -> StudyFile:
    """Reads none of the recordings: a study opens even when they are missing."""
    content = _read(path)
    document = _parsed(path, content)
    try:
        found = contents_of(path).read(document)
        _check_entries(found["recordings"])
    except MalformedError as error:
        raise _damaged(path, f"{' ▸ '.join(error.place)} {error}") from error
    outcomes = {
        (entry_id, scope): outcome
        for entry_id, by_scope in found["outcomes"].items()
        for scope, outcome in by_scope.items()
    }
    study = Study(found["recordings"], found["settings"], outcomes, found["equal_length"])
    return StudyFile(study, _stamp(content), found["labels"])


def save_study(
    study: Study,
    path: Path,
    *,
    over: str | None = None,
    labels: Mapping[str, str] | None = None,
    indent: int | None = 1,
) -> str:
    """Write atomically, and return the new stamp. Given `over`, replace only that content."""
    contents = {
        "labels": labels or {},
        "settings": study.settings,
        "equal_length": study.equal_length,
        "recordings": study.entries,
        "outcomes": {entry.id: _outcomes_of(entry, study) for entry in study.entries},
    }
    heading = {"format": FORMAT, "version": VERSION, "cdvec": cdvec.__version__}
    text = json.dumps(heading | contents_of(path).write(contents), indent=indent, allow_nan=False)
    content = f"{text}\n".encode("ascii")
    with atomic_write(path) as partial:
        partial.write_bytes(content)
        if over is not None and path.exists() and _stamp(_read(path)) != over:
            raise ChangedOnDiskError(
                f"“{path.name}” has been changed by another window or program since it was "
                "opened here. Save under another name to keep both."
            )
    return _stamp(content)


def _outcomes_of(entry: Entry, study: Study) -> dict[str, Outcome]:
    """Without those of removed periods, which only undo could need."""
    endings = {"", WHOLE, *(period.id for period in entry.periods)}
    return {
        scope: outcome
        for (entry_id, scope), outcome in study.outcomes.items()
        if entry_id == entry.id and scope.partition("/")[2] in endings
    }


def _read(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise CdvecError(f"“{path.name}” is not a file. Choose a study's {EXTENSION} file.")
        return path.read_bytes()
    except OSError as error:
        raise CdvecError(
            f"“{path.name}” cannot be read ({error.strerror}). Check that it is still there."
        ) from error


def _parsed(path: Path, content: bytes) -> dict[str, Any]:
    try:
        document = json.loads(content)
    except (ValueError, RecursionError) as error:
        if FORMAT.encode() in content[:200] or not content.strip(b"\0"):
            raise _damaged(path, "it is cut short or garbled") from error
        document = None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise CdvecError(f"“{path.name}” is not a cdvec study. Choose a file that cdvec saved.")
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise _damaged(path, "it gives no format version")
    if version > VERSION:
        raise CdvecError(
            f"“{path.name}” was saved by a newer cdvec, in format version {version}; this one "
            f"reads up to version {VERSION}. Update cdvec to open it. The file was not changed."
        )
    return document


def _check_entries(entries: tuple[Entry, ...]) -> None:
    ids = set()
    for number, entry in enumerate(entries, start=1):
        place = "recordings", str(number)
        if len(entry.sources) not in (1, 2) or not all(each.name for each in entry.sources):
            raise MalformedError("does not name one or two files", *place)
        if entry.id in ids:
            raise MalformedError("repeats an id", *place)
        ids.add(entry.id)


def _damaged(path: Path, problem: str) -> CdvecError:
    return CdvecError(f"The study “{path.name}” is damaged: {problem}. Open an earlier copy.")


def _stamp(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
