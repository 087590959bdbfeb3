"""Opening the files behind a study's entries."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from cdvec.errors import CdvecError
from cdvec.formats import read_file
from cdvec.progress import SILENT, Progress
from cdvec.recording import Recording
from cdvec.signals.alignment import combine
from cdvec.signals.pair import choose_pair
from cdvec.study.model import Entry, Source

BYTES_AT_ONCE = 8 * 2**20


def new_entry(sources: Sequence[Source], progress: Progress = SILENT) -> tuple[Entry, Recording]:
    """An entry for one or two sources, with its channels guessed where they can be."""
    return entry_of(_open_all(sources, progress))


def entry_of(opened: Sequence[tuple[Source, Recording]]) -> tuple[Entry, Recording]:
    """The same, for sources that are already open."""
    first = opened[0][0]
    name = first.example or "" if first.path is None else _stem(first.path)
    entry, recording = _joined(Entry((), participant=name), opened)
    with suppress(CdvecError):
        pair = choose_pair(recording)
        entry = replace(entry, x=pair.x.name, y=pair.y.name)
    return entry, recording


def open_entry(entry: Entry, progress: Progress = SILENT) -> tuple[Entry, Recording]:
    """The recording, and the entry with the checksums that its files have now."""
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


def checksum_of(files: Sequence[Path], progress: Progress = SILENT) -> str:
    """One file's SHA-256; for several, the SHA-256 of their sorted checksums joined."""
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


def _stem(path: Path) -> str:
    return Path(path.name.removesuffix(".gz")).stem
