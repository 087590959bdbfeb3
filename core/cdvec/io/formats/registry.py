"""Finding the reader for a file, and the recordings in a folder."""

import importlib
import pkgutil
import re
import stat
from contextlib import suppress
from functools import cache
from pathlib import Path

from cdvec.io.formats import guard, limits, unsupported
from cdvec.io.formats.base import Format
from cdvec.io.formats.choices import NO_CHOICES, ImportChoices
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Recording

HEAD_BYTES = 64 * 1024
_PAPERWORK = re.compile(
    r"(read_?me|licen[cs]es?|copying|changes|changelog|(sha\d+|md5)sums|records|annotators"
    r"|participants)(\..*)?",
    re.IGNORECASE,
)


@cache
def formats() -> tuple[Format, ...]:
    """Every format that a module of this package defines, in the order that they are asked."""
    package = importlib.import_module(__package__)
    modules = [
        importlib.import_module(f"{package.__name__}.{module.name}")
        for module in pkgutil.iter_modules(package.__path__)
    ]
    found = [module.FORMAT for module in modules if hasattr(module, "FORMAT")]
    return tuple(sorted(found, key=lambda format_: (format_.precedence, format_.name)))


def read_file(
    path: str | Path, choices: ImportChoices = NO_CHOICES, progress: Progress = SILENT
) -> Recording:
    """Open a recording in any format. Samples are read when a channel is first used."""
    path = Path(path)
    if choices.rate_hz is not None:
        limits.check_rate(choices.rate_hz)
    progress.update(0.0)
    with guard.plain_errors(path):
        path = path.expanduser().absolute()
        format_ = format_of(path)
    with guard.plain_errors(path, format_.name):
        recording = format_.read(path, choices, progress)
        recording = guard.finish(recording, path, format_.name, choices.rate_hz)
    progress.update(1.0)
    return recording


def format_of(path: Path) -> Format:
    """The format of a file, going by its content."""
    head = _head(path)
    if message := unsupported.never_a_recording(path, head):
        raise CdvecError(message)
    for format_ in formats():
        if format_.recognises(path, head):
            return format_
    raise CdvecError(unsupported.well_known(path, head) or _unknown(path))


def recordings_in(folder: str | Path) -> list[Path]:
    """The files in `folder` that a user would pick, one for each recording, in natural order.

    A damaged file is listed as long as it has a recording's extension.
    """
    folder = Path(folder)
    extensions = tuple(extension for format_ in formats() for extension in format_.extensions)
    with guard.plain_errors(folder):
        files = [
            file
            for file in folder.iterdir()
            if file.name.lower().endswith(extensions)
            and not file.name.startswith((".", "~$"))
            and not _PAPERWORK.fullmatch(file.name)
            and not file.is_dir()
        ]
    companions = {companion for file in files for companion in companions_of(file)}
    return sorted((file for file in files if file not in companions), key=_natural_order)


def companions_of(file: Path) -> list[Path]:
    found: list[Path] = []
    for format_ in formats():
        if format_.companions is not None and file.name.lower().endswith(format_.extensions):
            # A file that cannot be read fails when it is opened, and has no companions here.
            with suppress(CdvecError), guard.plain_errors(file):
                found += format_.companions(file)
    return found


def _natural_order(file: Path) -> tuple[list[str], str]:
    """A sort key that puts “p2” before “p10”."""
    parts = re.split(r"(\d+)", file.name.casefold())
    return [part.zfill(20) if part.isdigit() else part for part in parts], file.name


def _head(path: Path) -> bytes:
    status = path.stat()
    if stat.S_ISDIR(status.st_mode):
        raise CdvecError(f"“{path.name}” is a folder. Choose a recording inside it.")
    if not stat.S_ISREG(status.st_mode):
        raise CdvecError(f"“{path.name}” is a pipe or a device. Save the recording as a file.")
    if status.st_size == 0:
        raise CdvecError(f"“{path.name}” is empty. Copy or export the recording again.")
    limits.check_file_size(status.st_size)
    with path.open("rb") as file:
        return file.read(HEAD_BYTES)


def _unknown(path: Path) -> str:
    claimed = [f.name for f in formats() if path.name.lower().endswith(f.extensions)]
    if claimed:
        return (
            f"“{path.name}” is not what its extension says: its content is not "
            f"{' or '.join(claimed)}, nor any other format that cdvec reads. "
            "It may be damaged. Copy or export it again."
        )
    names = ", ".join(sorted((format_.name for format_ in formats()), key=str.casefold))
    return f"“{path.name}” is not in a format that cdvec reads. Export it as one of: {names}."
