"""Reading and writing the study file. docs/studies.md describes the format."""

import hashlib
import itertools
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cdvec
from cdvec.io.files import atomic_write
from cdvec.model.errors import CdvecError
from cdvec.study.migration import as_format_2, clock_notice, with_format_2_keys
from cdvec.study.model import Entry, Study
from cdvec.study.outcomes import WHOLE, Outcomes
from cdvec.study.schema import (
    Contents,
    MalformedError,
    from_json_values,
    restore_number,
    to_json_values,
)

EXTENSION = ".cdvec"
FORMAT = "cdvec study"
VERSION = 2


class ChangedOnDiskError(CdvecError):
    """Saving would overwrite what another window or program has saved since."""


@dataclass(frozen=True)
class StudyFile:
    study: Study
    stamp: str
    """Identifies the file's content, for `save_study` to compare with."""
    labels: Mapping[str, str]
    """Notes left by the writer, such as that a batch saved the file. The next save drops them."""
    notice: str = ""
    """What the user should check in a study of an older format."""


def is_study(path: Path) -> bool:
    return path.suffix.lower() == EXTENSION


def load_study(path: Path) -> StudyFile:
    """Read a study of any format so far. It opens even when its recordings are missing."""
    content = _read(path)
    document = _parsed(path, content)
    is_format_1 = document["version"] == 1
    try:
        found = from_json_values(as_format_2(document) if is_format_1 else document, path)
    except MalformedError as error:
        raise _damaged(path, str(error)) from error
    study = Study(found.recordings, found.settings, found.outcomes, found.equal_length)
    if not is_format_1:
        return StudyFile(study, _stamp(content), found.labels)
    return StudyFile(with_format_2_keys(study), _stamp(content), found.labels, clock_notice(study))


def save_study(
    study: Study,
    path: Path,
    *,
    over: str | None = None,
    labels: Mapping[str, str] | None = None,
    indent: int | None = 1,
) -> str:
    """Write the study atomically, and return its new stamp.

    Given the stamp `over`, refuse to replace any other content. A file of format 1 is first copied
    to `format_1_copy(path)`, because release 1 cannot read what replaces it.
    """
    outcomes = {each.id: kept for each in study.entries if (kept := _outcomes_to_keep(each, study))}
    contents = Contents(
        study.settings, study.equal_length, study.entries, outcomes, {**(labels or {})}
    )
    heading = {"format": FORMAT, "version": VERSION, "cdvec": cdvec.__version__}
    text = json.dumps(heading | to_json_values(contents, path), indent=indent, allow_nan=False)
    content = f"{text}\n".encode("ascii")
    with atomic_write(path) as partial:
        partial.write_bytes(content)
        if over is not None and path.exists() and _stamp(_read(path)) != over:
            raise ChangedOnDiskError(
                f"“{path.name}” has been changed by another window or program since it was "
                "opened here. Save under another name to keep both."
            )
        if copy := format_1_copy(path):
            with atomic_write(copy) as partial_copy:
                partial_copy.write_bytes(_read(path))
    return _stamp(content)


def format_1_copy(path: Path) -> Path | None:
    """Where saving will keep the file that is now at `path`; None unless it is of format 1."""
    try:
        with path.open("rb") as file:
            if not re.search(rb'"version":\s*1\b', file.read(100)):
                return None
    except OSError:
        return None
    endings = itertools.chain([""], (f", {number}" for number in itertools.count(2)))
    copies = (path.with_stem(f"{path.stem} (format 1{ending})") for ending in endings)
    return next(copy for copy in copies if not copy.exists())


def _outcomes_to_keep(entry: Entry, study: Study) -> dict[str, Outcomes]:
    """Leave out the outcomes of removed periods, which only undo could need."""
    part_ids = WHOLE, *(period.id for period in entry.periods)
    return {each: found for each in part_ids if (found := study.outcomes_of(entry.id, each))}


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
        document = json.loads(content, object_hook=restore_number)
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


def _damaged(path: Path, problem: str) -> CdvecError:
    return CdvecError(f"The study “{path.name}” is damaged: {problem}. Open an earlier copy.")


def _stamp(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
