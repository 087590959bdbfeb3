"""Opening one file, or two, as a recording."""

from contextlib import suppress
from os import PathLike
from pathlib import Path

from cdvec.io.alignment import combine
from cdvec.io.formats import read_file
from cdvec.io.formats.choices import ImportChoices
from cdvec.model.errors import CdvecError, RateNeededError
from cdvec.model.recording import Recording

_LARGEST_LIST_BYTES = 4 * 2**20
"""A list of beats that is this large covers several days."""


def read(
    path: str | PathLike[str],
    path_y: str | PathLike[str] | None = None,
    *,
    rate_hz: float | None = None,
    rate_y_hz: float | None = None,
    offset_s: float | None = None,
) -> Recording:
    """Open a recording in any format that cdvec reads, from one file or from two.

    Args:
        path: The recording, or the file with the heart's signal or its list of beats.
        path_y: A second file, which holds breathing.
        rate_hz: The sampling rate of a file that gives none. A list of beats needs no rate.
        rate_y_hz: The same for the second file, if its rate differs from `rate_hz`.
        offset_s: When the second file starts on the first one's clock. Without it, the files are
            aligned by the start times that they give, or else from their first samples.

    Returns:
        A recording for `analyse`, `tune` and `sweep`, with its `channels`, and `warnings` on
        whatever was lost or repaired in reading.

    Raises:
        CdvecError: A file cannot be read. The message names the cause and the remedy.

    Example:
        >>> import pathlib, tempfile, cdvec
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     file = pathlib.Path(folder, "rest.csv")
        ...     _ = file.write_text("ECG (mV),Resp\\n0.1,0.5\\n0.9,0.6\\n0.2,0.7\\n")
        ...     recording = cdvec.read(file, rate_hz=250)
        >>> [(channel.name, channel.unit, channel.rate_hz) for channel in recording.channels]
        [('ECG', 'mV', 250.0), ('Resp', '', 250.0)]
    """
    if path_y is None:
        if offset_s is not None:
            raise CdvecError("An offset aligns two files, and only one was given. Leave it out.")
        if rate_y_hz is not None:
            raise CdvecError("There is a rate for a second file, but only one file. Leave it out.")
        return read_file(Path(path), ImportChoices(rate_hz=rate_hz))
    (_, first), (_, second) = read_pair(Path(path), Path(path_y), rate_hz, rate_y_hz)
    return combine(first, second, offset_s)


def read_pair(
    path: Path, path_y: Path, rate_hz: float | None, rate_y_hz: float | None
) -> list[tuple[ImportChoices, Recording]]:
    """Each of two files, with the choices that it was read with."""
    is_shared = rate_y_hz is None
    first = _read_one(path, rate_hz, is_shared)
    try:
        return [first, _read_one(path_y, rate_hz if is_shared else rate_y_hz, is_shared)]
    except RateNeededError as error:
        message = str(error).replace("The file", "The second file").replace("--rate ", "--rate-y ")
        raise RateNeededError(message) from error


def _read_one(
    path: Path, rate_hz: float | None, is_shared: bool
) -> tuple[ImportChoices, Recording]:
    choices = ImportChoices(rate_hz=rate_hz)
    # One rate for two files is meant for the sampled one, not for a list of beats beside it.
    if rate_hz and is_shared:
        with suppress(CdvecError, OSError):
            if path.expanduser().stat().st_size < _LARGEST_LIST_BYTES:
                without = read_file(path)
                if all(channel.per_beat for channel in without.channels):
                    return ImportChoices(), without
    return choices, read_file(path, choices)
