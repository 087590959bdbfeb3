"""WFDB header files, as header(5) of the WFDB Applications Guide defines them.

The wfdb package drops letters outside ASCII (µV becomes V), refuses odd dates and treats some
names as remote addresses, so headers are parsed here. Comments hold patient details and are
never kept.
"""

import math
import re
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path, PureWindowsPath

from cdvec.io.formats import limits, raw
from cdvec.model.errors import CdvecError

ABSENT = "~"
"""Stands for a segment or a data file that has no samples."""
MAX_HEADER_BYTES = 4 * 2**20
DEFAULT_GAIN = 200.0

_RECORD = re.compile(
    r"[^\s/]+(?:/(?P<segments>\d+))?\s+(?P<signals>\d+)"
    r"(?:\s+(?P<rate>[^\s/(]+)\S*(?:\s+(?P<frames>\d+)(?:\s+(?P<start>.*))?)?)?"
)
_SIGNAL = re.compile(
    r"(?P<file>\S+)\s+(?P<format>\d+)(?:x(?P<per_frame>\d+))?(?::(?P<skew>\d+))?"
    r"(?:\+(?P<offset>\d+))?"
    r"(?:\s+(?P<gain>[-+.,\deE]+)(?:\((?P<baseline>[-+.\d]+)\))?(?:/(?P<unit>\S*))?"
    r"(?P<numbers>(?:\s+[-+]?\d+(?!\S)){0,5})(?:\s+(?P<name>.*))?)?"
)
_SEGMENT = re.compile(r"(?P<name>\S+)\s+(?P<frames>\d+)")


@dataclass(frozen=True)
class WfdbSignal:
    file: str
    format: int
    per_frame: int
    skew: int
    byte_offset: int
    gain: float
    """Converter counts for each physical unit; 0 when the signal is not calibrated."""
    baseline: float
    unit: str
    initial: int
    name: str


@dataclass(frozen=True)
class WfdbHeader:
    path: Path
    frame_rate_hz: float | None
    frames: int
    """0 when the length follows from the size of the data files."""
    start_time: datetime | None
    signals: tuple[WfdbSignal, ...]
    segments: tuple[tuple[str, int], ...]
    """The name and length in frames of each segment of a multi-segment record."""


def looks_like_header(head: bytes) -> bool:
    lines = _lines(head[:8192])
    record = _RECORD.fullmatch(lines[0]) if len(lines) > 1 else None
    if record is None:
        return False
    if record["segments"]:
        return _SEGMENT.fullmatch(lines[1]) is not None
    signal = _SIGNAL.fullmatch(lines[1])
    return signal is not None and re.search(r"\.[A-Za-z]{3}", signal["file"]) is not None


def read_header(path: Path) -> WfdbHeader:
    with path.open("rb") as file:
        lines = _lines(file.read(MAX_HEADER_BYTES))
    if not lines:
        raise _damaged(path, "it does not describe a record")
    record = _match(_RECORD, lines[0], path)
    limits.check_channels(int(record["signals"]))
    count = int(record["segments"] or record["signals"])
    body = lines[1 : 1 + count]
    if len(body) < count:
        parts = "segments" if record["segments"] else "signals"
        raise _damaged(path, f"it announces {count} {parts} and describes {len(body)}")
    signals = () if record["segments"] else tuple(_signal(line, path) for line in body)
    segments = [_match(_SEGMENT, line, path) for line in body] if record["segments"] else []
    return WfdbHeader(
        path,
        (_number(record["rate"], path) or None) if record["rate"] else None,
        int(record["frames"] or 0),
        _start_time(record["start"] or ""),
        signals,
        tuple((segment["name"], int(segment["frames"])) for segment in segments),
    )


def beside(path: Path, name: str) -> Path | None:
    """The file that a header names. It is only ever looked for in or under the header's folder."""
    named = PureWindowsPath(name)
    if not named.anchor and ".." not in named.parts and ":" not in name:
        inside = path.parent.joinpath(*named.parts)
        if inside.is_file():
            return inside
    # Files copied from Windows or from old media often differ from the header in letter case.
    wanted = named.name.casefold()
    matches = (file for file in path.parent.iterdir() if file.name.casefold() == wanted)
    return next((file for file in matches if file.is_file()), None)


def _lines(content: bytes) -> list[str]:
    lines = (raw.decode(line).strip().strip("\x1a") for line in content.splitlines())
    return [line for line in lines if line and not line.startswith("#")]


def _signal(line: str, path: Path) -> WfdbSignal:
    fields = _match(_SIGNAL, line, path)
    # Resolution, converter zero, initial value, checksum and block size.
    numbers = [int(number) for number in (fields["numbers"] or "").split()]
    zero = numbers[1] if len(numbers) > 1 else 0
    return WfdbSignal(
        file=fields["file"],
        format=int(fields["format"]),
        per_frame=max(int(fields["per_frame"] or 1), 1),
        skew=int(fields["skew"] or 0),
        byte_offset=int(fields["offset"] or 0),
        gain=_number(fields["gain"] or "0", path),
        baseline=_number(fields["baseline"], path) if fields["baseline"] else zero,
        unit=fields["unit"] or "mV",
        initial=numbers[2] if len(numbers) > 2 else zero,
        name=fields["name"] or "",
    )


def _start_time(text: str) -> datetime | None:
    for time in ("%H:%M:%S", "%H:%M:%S.%f", "%M:%S", "%M:%S.%f"):
        try:
            return datetime.strptime(text, f"{time} %d/%m/%Y")
        except ValueError:
            continue
    return None


def _number(text: str, path: Path) -> float:
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise _damaged(path, f"“{text[:40]}” stands where a number belongs")
    return number


def _match(pattern: re.Pattern[str], line: str, path: Path) -> re.Match[str]:
    match = pattern.fullmatch(line)
    if match is None:
        raise _damaged(path, f"the line “{line[:80]}” does not follow the format")
    return match


def _damaged(path: Path, cause: str) -> CdvecError:
    return CdvecError(
        f"The WFDB header “{path.name}” is damaged: {cause}. Copy or download it again."
    )
