"""PhysioNet's WFDB records, picked by their header, a data file or a file of beat annotations."""

from bisect import bisect
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from cdvec.io.formats.base import Format
from cdvec.io.formats.choices import ImportChoices
from cdvec.io.formats.wfdb import annotations
from cdvec.io.formats.wfdb.header import WfdbHeader, beside, looks_like_header, read_header
from cdvec.io.formats.wfdb.record import data_path, read_record
from cdvec.model.errors import CdvecError, RateNeededError
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Recording
from cdvec.model.roles import role_of

_DATA_EXTENSIONS = (".dat", ".mat")
_BEAT_EXTENSIONS = (".atr", ".qrs")
_NEIGHBOURS = 200
"""A database can have 50 000 headers in one folder, so only those named alike are searched."""


def _recognises(path: Path, head: bytes) -> bool:
    return _is_header(path, head) or (_header_of(path) or _annotated_header(path)) is not None


def _is_header(path: Path, head: bytes) -> bool:
    return (path.suffix.lower() == ".hea" and b"\0" not in head) or looks_like_header(head)


def _header_of(data: Path) -> WfdbHeader | None:
    """The header beside a data file that names it. A damaged one of the same name is an error."""
    if data.suffix.lower() not in _DATA_EXTENSIONS:
        return None
    namesake = beside(data, f"{data.stem}.hea")
    if namesake and data in _data(header := read_header(namesake)):
        return header
    headers = sorted(file for file in data.parent.iterdir() if file.suffix.lower() == ".hea")
    place = bisect(headers, data)
    for path in headers[max(place - _NEIGHBOURS, 0) : place + _NEIGHBOURS]:
        with suppress(CdvecError, OSError):
            header = read_header(path)
            if data.name.casefold() in {signal.file.casefold() for signal in header.signals}:
                return header
    return None


def _annotated_header(path: Path) -> WfdbHeader | None:
    """The header of the record whose beats this file labels, if it is such a file."""
    namesake = beside(path, f"{path.stem}.hea")
    if namesake is None and path.suffix.lower() in _BEAT_EXTENSIONS:
        raise CdvecError(
            f"“{path.name}” seems to hold the annotations of a WFDB record, whose header gives "
            f"their times. Put “{path.stem}.hea” in the same folder."
        )
    if (
        namesake
        and annotations.may_be_annotations(path)
        and annotations.read_beats(path, 1, SILENT)
    ):
        return read_header(namesake)
    return None


def _data(header: WfdbHeader) -> list[Path]:
    names = {signal.file for signal in header.signals}
    return [path for name in names if (path := data_path(header, name))]


def _read(path: Path, choices: ImportChoices, progress: Progress) -> Recording:
    """Read a record, with annotated beats if their file was picked or if there is no ECG."""
    annotated = _annotated_header(path)
    header = annotated or _header_of(path) or read_header(path)
    frame_rate_hz = header.frame_rate_hz or choices.rate_hz
    if frame_rate_hz is None:
        raise RateNeededError
    recording = Recording((), start_time=header.start_time, files=(header.path,))
    if annotated is None or header.segments or _data(header):
        recording = read_record(header, choices.rate_hz, progress.part(0, 0.4))
    others = tuple(channel for channel in recording.channels if role_of(channel) != "ecg")
    files = recording.files
    if annotated or others == recording.channels:
        for file in [path] if annotated else annotations.files_beside(header.path):
            if beats := annotations.read_beats(file, frame_rate_hz, progress.part(0.4, 0.7)):
                recording, files = replace(recording, channels=(*others, beats)), (*files, file)
                break
    noted = annotations.with_annotations(
        recording, header.path, frame_rate_hz, progress.part(0.7, 1)
    )
    return replace(noted, files=files)


def _companions(path: Path) -> list[Path]:
    if path.suffix.lower() != ".hea":
        return [path] if path.with_suffix(".hea").is_file() else []
    header = read_header(path)
    segments = [beside(path, f"{name}.hea") for name, _frames in header.segments]
    return [*_data(header), *(segment for segment in segments if segment and segment != path)]


# Asked before MATLAB, because the header beside a wfdb2mat file holds its rate and scaling.
FORMAT = Format("WFDB", (".hea", ".dat", *_BEAT_EXTENSIONS), _recognises, _read, -1, _companions)
