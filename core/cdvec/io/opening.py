"""Opening one file, or two, as a recording."""

from os import PathLike
from pathlib import Path

from cdvec.io.alignment import combine
from cdvec.io.formats import read_file
from cdvec.io.formats.choices import ImportChoices
from cdvec.model.errors import CdvecError
from cdvec.model.recording import Recording


def read(
    path: str | PathLike[str],
    path_y: str | PathLike[str] | None = None,
    *,
    rate_hz: float | None = None,
    offset_s: float | None = None,
) -> Recording:
    """Open a recording, whose breathing may be in a second file.

    `rate_hz` is for files that give no rate. `offset_s` is when the second file starts on the
    first one's clock; without it they are aligned by start times, or else from first samples.
    """
    if path_y is None and offset_s is not None:
        raise CdvecError("An offset aligns two files, and only one was given. Leave it out.")
    choices = ImportChoices(rate_hz=rate_hz)
    first = read_file(Path(path), choices)
    return first if path_y is None else combine(first, read_file(Path(path_y), choices), offset_s)
