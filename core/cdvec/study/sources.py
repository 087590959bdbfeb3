"""Opening the files behind a study's entries."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from cdvec.io.alignment import combine
from cdvec.io.files import real_path
from cdvec.io.formats import read_file, recordings_in
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Recording
from cdvec.signals.pair import choose_pair
from cdvec.study.model import Entry, Source
from cdvec.study.naming import default_code

BYTES_AT_ONCE = 8 * 2**20
# Enough for a folder of groups, and for BIDS's subject, session and kind.
FOLDERS_DEEP = 3


def recordings_among(paths: Sequence[Path]) -> list[Path]:
    """List the files given and those in the folders. A folder with none is searched deeper."""
    found: dict[Path, Path] = {}
    for path in paths:
        files = _recordings_under(path, FOLDERS_DEEP) if path.is_dir() else [path]
        for file in files:
            found.setdefault(real_path(file), file.absolute())
    return _without_companions(list(found.values()))


def _without_companions(files: list[Path]) -> list[Path]:
    """Drop data files that were picked together with their headers."""
    stems = Counter(file.with_suffix("") for file in files if file.is_file())
    folders = {stem.parent for stem, count in stems.items() if count > 1}
    listed = {file for folder in folders for file in recordings_in(folder)}.intersection(files)
    taken = {file.with_suffix("") for file in listed}
    return [file for file in files if file in listed or file.with_suffix("") not in taken]


def _recordings_under(folder: Path, depth: int) -> list[Path]:
    files = recordings_in(folder)
    if files or depth == 0:
        return files
    for inner in sorted(folder.glob("[!.]*/")):
        # Skip folders that cannot be entered, such as a drive's system folder.
        with suppress(CdvecError):
            files += _recordings_under(inner, depth - 1)
    return files


def unread_entry(source: Source) -> Entry:
    return Entry((source,), participant=default_code(source))


def new_entry(sources: Sequence[Source], progress: Progress = SILENT) -> tuple[Entry, Recording]:
    """Open one or two sources as an entry, with its channels guessed where they can be."""
    return entry_of(_open_all(sources, progress))


def entry_of(opened: Sequence[tuple[Source, Recording]]) -> tuple[Entry, Recording]:
    """Make an entry of sources that are already open, with its channels guessed."""
    entry, recording = _joined(unread_entry(opened[0][0]), opened)
    with suppress(CdvecError):
        pair = choose_pair(recording)
        entry = replace(entry, x=pair.x.name, y=pair.y.name)
    return entry, recording


def open_entry(entry: Entry, progress: Progress = SILENT) -> tuple[Entry, Recording]:
    """Open the recording, and return it with the entry updated to its files' checksums."""
    return _joined(entry, _open_all(entry.sources, progress))


def _open_all(sources: Sequence[Source], progress: Progress) -> list[tuple[Source, Recording]]:
    count = len(sources)
    return [open_source(each, progress.step(index, count)) for index, each in enumerate(sources)]


def _joined(entry: Entry, opened: Sequence[tuple[Source, Recording]]) -> tuple[Entry, Recording]:
    sources, recordings = zip(*opened, strict=True)
    recording = recordings[0]
    if len(recordings) == 2:
        recording = combine(recording, recordings[1], entry.offset_s)
    return replace(entry, sources=sources), recording


def open_source(source: Source, progress: Progress = SILENT) -> tuple[Source, Recording]:
    if source.path is None:
        from cdvec.systems.examples import EXAMPLES

        if source.example not in EXAMPLES:
            raise CdvecError(f"There is no example “{source.example}”. Update cdvec.")
        return source, EXAMPLES[source.example].make()
    recording = read_file(source.path, source.choices, progress.part(0, 0.8))
    checksum = checksum_of(recording.files, progress.part(0.8, 1))
    return replace(source, path=source.path.absolute(), checksum=checksum), recording


def is_untouched(entry: Entry, progress: Progress = SILENT) -> bool:
    """Compare checksums without parsing. Always False for a recording with companion files."""
    try:
        return all(
            source.path is None
            or (source.path.is_file() and _sha256(source.path, progress) == source.checksum)
            for source in entry.sources
        )
    except (CdvecError, OSError):
        return False


def checksum_of(files: Sequence[Path], progress: Progress = SILENT) -> str:
    """Find one file's SHA-256, or for several that of their sorted checksums joined."""
    checksums = sorted(
        _sha256(path, progress.step(index, len(files))) for index, path in enumerate(files)
    )
    if len(checksums) == 1:
        return checksums[0]
    return hashlib.sha256("".join(checksums).encode()).hexdigest()


def _sha256(path: Path, progress: Progress) -> str:
    digest = hashlib.sha256()
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            while chunk := file.read(BYTES_AT_ONCE):
                digest.update(chunk)
                progress.update(file.tell() / max(size, 1))
    except OSError as error:
        raise CdvecError(
            f"“{path.name}” cannot be read ({error.strerror}). Check that it is still there."
        ) from error
    return digest.hexdigest()
