"""What to tell the user about a file that no reader takes."""

from pathlib import Path

_EXPORT_EDF = "Export it from the recording software as EDF or as text."
_UNPACK = "Unpack it, and open the recording inside."
_NOT_SIGNALS = "It holds no signals: open the file that the recording software saved."
_LABCHART = "In LabChart, choose File ▸ Export and save it as MATLAB or LabChart Text."
_SAVE_XLSX = "Save it as an Excel workbook (.xlsx) or as CSV."

_WEB_PAGE = (
    "a web page, not a recording",
    "The download probably stopped at a sign-in or error page: download it again.",
)
_BRAINVISION = (
    "a BrainVision file",
    "In BrainVision Analyzer, export it as EDF+, or as text with Export ▸ Generic Data.",
)
_BY_CONTENT = {
    b"<!doctype html": _WEB_PAGE,
    b"<html": _WEB_PAGE,
    b"version https://git-lfs": (
        "a Git LFS placeholder, not the recording itself",
        "Fetch the real file with “git lfs pull”.",
    ),
    b"%pdf-": ("a PDF document", _NOT_SIGNALS),
    b"\x89png\r\n": ("a picture", _NOT_SIGNALS),
    b"\xff\xd8\xff": ("a picture", _NOT_SIGNALS),
    b"{\\rtf": ("a formatted document", "Save it as plain text."),
    b"\x00\x05\x16\x07": (
        "a helper file that macOS made",
        "Open the file of the same name without the leading “._”.",
    ),
    b"brain vision ": _BRAINVISION,
    b"brainvision ": _BRAINVISION,
}
_BY_EXTENSION = {
    ".adicht": ("a LabChart document, which only LabChart can read", _LABCHART),
    ".adidat": ("a LabChart data file, which only LabChart can read", _LABCHART),
    ".dat": (
        "a data file that does not describe itself",
        "If it is part of a WFDB record, put its .hea file in the same folder. If not, export "
        "the recording as EDF or as text.",
    ),
    ".xls": ("an Excel 97–2003 workbook", _SAVE_XLSX),
    ".xlsb": ("a binary Excel workbook", _SAVE_XLSX),
    ".ods": ("an OpenDocument spreadsheet", _SAVE_XLSX),
    ".numbers": ("a Numbers spreadsheet", _SAVE_XLSX),
    ".docx": ("a Word document", _NOT_SIGNALS),
    ".smr": ("a Spike2 file", "In Spike2, choose File ▸ Export As and save it as text or EDF."),
    ".smrx": ("a Spike2 file", "In Spike2, choose File ▸ Export As and save it as text or EDF."),
    ".eeg": ("a BrainVision or Nihon Kohden file", _EXPORT_EDF),
    ".fif": ("an MNE or Neuromag file", _EXPORT_EDF),
    ".gdf": ("a GDF file", _EXPORT_EDF),
    ".tdms": ("a LabVIEW TDMS file", _EXPORT_EDF),
    ".dcm": ("a DICOM file", _EXPORT_EDF),
    ".h5": ("an HDF5 file that MATLAB did not write", _EXPORT_EDF),
    ".hdf5": ("an HDF5 file that MATLAB did not write", _EXPORT_EDF),
    ".pkl": ("a Python pickle, which is not safe to open", "Save the arrays with numpy.savez."),
}
_CONTAINERS = {
    b"PK\x03\x04": ("a zip archive", _UNPACK),
    b"7z\xbc\xaf": ("a 7-Zip archive", _UNPACK),
    b"Rar!": ("a RAR archive", _UNPACK),
    b"\x1f\x8b": ("a gzip archive", _UNPACK),
    b"\xd0\xcf\x11\xe0": ("an old or password-protected Office file", _SAVE_XLSX),
}


def never_a_recording(path: Path, head: bytes) -> str | None:
    """The message for content that must not be tried as a table, whatever its extension."""
    start = head[:512].removeprefix(b"\xef\xbb\xbf").lstrip().lower()
    for magic, (what, remedy) in _BY_CONTENT.items():
        if start.startswith(magic):
            return f"“{path.name}” is {what}. {remedy}"
    # Its data file has no mark of its own, and may be a table of numbers without their scaling.
    suffix = path.suffix.lower()
    if suffix in (".vhdr", ".vmrk", ".ahdr") or (
        suffix in (".eeg", ".seg") and path.with_suffix(".vhdr").is_file()
    ):
        return f"“{path.name}” is {_BRAINVISION[0]}. {_BRAINVISION[1]}"
    return None


def well_known(path: Path, head: bytes) -> str | None:
    """The message for a kind of file that we know and do not read."""
    containers = (kind for magic, kind in _CONTAINERS.items() if head.startswith(magic))
    kind = _BY_EXTENSION.get(path.suffix.lower()) or next(containers, None)
    return f"“{path.name}” is {kind[0]}. {kind[1]}" if kind else None
