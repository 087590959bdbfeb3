"""MAT-files of every version: a user's own variables, and LabChart and AcqKnowledge exports."""

from dataclasses import replace
from pathlib import Path

from cdvec.io.formats.base import Format
from cdvec.io.formats.choices import ImportChoices
from cdvec.io.formats.matlab.labchart import is_labchart, read_labchart
from cdvec.io.formats.matlab.tree import MatContents
from cdvec.io.formats.matlab.version4 import looks_like_version4, read_version4
from cdvec.io.formats.matlab.version5 import HEADER_BYTES, read_version5
from cdvec.io.formats.matlab.version73 import read_version73
from cdvec.io.formats.variables import read_variables
from cdvec.model import wording
from cdvec.model.errors import CdvecError, RateNeededError
from cdvec.model.progress import Progress
from cdvec.model.recording import Recording

# The header ends in the version and two letters that show the byte order.
_VERSION_5 = {b"\x00\x01IM": "<", b"\x01\x00MI": ">"}
_VERSION_73 = (b"\x00\x02IM", b"\x02\x00MI")
_HDF5 = b"\x89HDF\r\n"


def _recognises(path: Path, head: bytes) -> bool:
    return _version(head) in _VERSION_5 or _is_hdf5(path, head) or looks_like_version4(head)


def _version(head: bytes) -> bytes:
    return head[HEADER_BYTES - 4 : HEADER_BYTES]


def _is_hdf5(path: Path, head: bytes) -> bool:
    # Scripts that write MAT-files often leave out MATLAB's own header.
    is_bare = head.startswith(_HDF5) or head[512:].startswith(_HDF5)
    return _version(head) in _VERSION_73 or (is_bare and path.suffix.lower() == ".mat")


def read_contents(path: Path, progress: Progress) -> MatContents:
    with path.open("rb") as file:
        head = file.read(1024)
    if order := _VERSION_5.get(_version(head)):
        return read_version5(path, order, progress)
    read = read_version73 if _is_hdf5(path, head) else read_version4
    return read(path, progress)


def _read(path: Path, choices: ImportChoices, progress: Progress) -> Recording:
    contents = read_contents(path, progress.part(0, 0.7))
    variables = contents.variables
    if is_labchart(variables):
        return read_labchart(variables)
    if variables.keys() == {"val"} and choices.rate_hz is None:
        raise RateNeededError(
            "The file does not give a sampling rate. If it comes from PhysioNet, put its .hea "
            "file beside it. Otherwise enter the rate (--rate HZ on the command line)."
        )
    try:
        recording = read_variables(variables, choices.rate_hz, progress.part(0.7, 1))
    except RateNeededError:
        raise
    except CdvecError as error:
        if not contents.opaque:
            raise
        raise CdvecError(f"{error} {_opaque_warning(contents)}") from error
    warnings = (_opaque_warning(contents),) if contents.opaque else ()
    name = "MATLAB (AcqKnowledge export)" if {"isi", "isi_units"} <= variables.keys() else ""
    return replace(recording, format=name, warnings=recording.warnings + warnings)


def _opaque_warning(contents: MatContents) -> str:
    return (
        "Only MATLAB can read tables, string arrays and other objects, so these were left out: "
        f"{wording.quoted_list(contents.opaque[:6])}. Convert them with table2struct(…, "
        "'ToScalar', true) or cellstr(…) before saving."
    )


FORMAT = Format("MATLAB", (".mat",), _recognises, _read)
