"""The header of an EDF, EDF+ or BDF file (edfplus.info/specs), read leniently and checked."""

import math
import re
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from cdvec.io.formats import limits, raw
from cdvec.model.errors import CdvecError

BLOCK_BYTES = 256
"""The header has one such block for the file, and one for each signal."""
EXTENSIONS = (".edf", ".bdf", ".rec")
EDF_VERSION = b"0"
BDF_VERSION = b"\xffBIOSEMI"

FILE_FIELDS = {
    "version": 8,
    "patient": 80,
    "recording": 80,
    "start date": 8,
    "start time": 8,
    "header size": 8,
    "variant": 44,
    "number of records": 8,
    "record duration": 8,
    "number of signals": 4,
}
SIGNAL_FIELDS = {
    "label": 16,
    "transducer": 80,
    "unit": 8,
    "physical minimum": 8,
    "physical maximum": 8,
    "digital minimum": 8,
    "digital maximum": 8,
    "prefiltering": 80,
    "samples per record": 8,
    "reserved": 32,
}
_RANGE_FIELDS = ("physical minimum", "physical maximum", "digital minimum", "digital maximum")


@dataclass(frozen=True)
class EdfSignal:
    label: str
    transducer: str
    unit: str
    per_record: int
    bytes_in_record: range
    ranges: dict[str, str] | None
    """The physical and digital limits in their standard spelling; None if they give no scale."""

    @property
    def holds_annotations(self) -> bool:
        return self.label.lower() in ("edf annotations", "bdf annotations")


@dataclass(frozen=True)
class EdfHeader:
    is_bdf: bool
    variant: str
    """“+C” for continuous EDF+, “+D” for EDF+ that may have gaps, empty for plain EDF."""
    start_time: datetime | None
    data_offset: int
    records: int
    """The whole records that are read, whatever the header claims."""
    record_bytes: int
    record_s: float
    signals: tuple[EdfSignal, ...]
    warnings: tuple[str, ...]


def looks_like_header(path: Path, head: bytes) -> bool:
    if head[:8].strip(b" \0") != EDF_VERSION:
        return head.startswith(BDF_VERSION)
    # A table of aligned numbers can start in the same way.
    size, count = (_number(raw.decode(f.strip(b"\0"))) for f in (head[184:192], head[252:256]))
    return path.suffix.lower() in EXTENSIONS or size == BLOCK_BYTES * (count + 1)


def read_header(path: Path, *, needs_signals: bool = True) -> EdfHeader:
    size = path.stat().st_size
    with path.open("rb") as file:
        (fields,) = _read_fields(file, FILE_FIELDS, 1)
        count = _count(fields, "number of signals")
        limits.check_channels(count)
        described = _read_fields(file, SIGNAL_FIELDS, count)
        offset = file.tell()
        file.seek(0)
        is_bdf = file.read(8) == BDF_VERSION
    signals = _signals(described, sample_bytes=3 if is_bdf else 2)
    record_bytes = sum(len(signal.bytes_in_record) for signal in signals)
    if needs_signals and all(each.holds_annotations or not each.per_record for each in signals):
        raise CdvecError(
            "The file holds no signals, at most annotations. Open the file with the signals."
        )
    record_s = _number(fields["record duration"])
    if needs_signals and not record_s > 0:
        raise _damaged(f"its record duration is “{fields['record duration']}”")
    claimed = _number(fields["number of records"])
    stated_offset = _number(fields["header size"])
    if stated_offset > offset and stated_offset + claimed * record_bytes == size:
        offset = int(stated_offset)  # Some writers pad the header.
    records, warnings = _count_records(claimed, size - offset, record_bytes)
    variant = re.match(r"[EB]DF(\+[CD])", fields["variant"].upper())
    return EdfHeader(
        is_bdf=is_bdf,
        variant=variant[1] if variant else "",
        start_time=_start_time(fields),
        data_offset=offset,
        records=records,
        record_bytes=record_bytes,
        record_s=record_s,
        signals=signals,
        warnings=warnings,
    )


def _read_fields(file: raw.Stream, widths: dict[str, int], count: int) -> list[dict[str, str]]:
    """The header stores one field for all `count` items, then the next field."""
    items: list[dict[str, str]] = [{} for _ in range(count)]
    for name, width in widths.items():
        for item in items:
            field = file.read(width)
            if len(field) < width:
                raise _damaged("the file ends inside it")
            item[name] = raw.decode(field.lstrip(b"\0").partition(b"\0")[0]).strip()
    return items


def _signals(described: list[dict[str, str]], sample_bytes: int) -> tuple[EdfSignal, ...]:
    signals, first = [], 0
    for fields in described:
        per_record = _count(fields, "samples per record")
        place = range(first, first + per_record * sample_bytes)
        label, transducer, unit = fields["label"], fields["transducer"], fields["unit"]
        signals.append(EdfSignal(label, transducer, unit, per_record, place, _ranges(fields)))
        first = place.stop
    return tuple(signals)


def _ranges(fields: dict[str, str]) -> dict[str, str] | None:
    low, high, digital_low, digital_high = numbers = [_number(fields[n]) for n in _RANGE_FIELDS]
    if any(map(math.isnan, numbers)) or max(abs(digital_low), abs(digital_high)) >= 1e7:
        return None
    if round(digital_low) == round(digital_high):
        return None
    physical = [fields[name].replace(",", ".") for name in _RANGE_FIELDS[:2]]
    spelled = [*physical, str(round(digital_low)), str(round(digital_high))]
    return dict(zip(_RANGE_FIELDS, spelled, strict=True)) if math.isfinite(high - low) else None


def _count_records(claimed: float, size: int, record_bytes: int) -> tuple[int, tuple[str, ...]]:
    held, spare = divmod(size, record_bytes)
    if size == 0:
        raise CdvecError("The file has a header but no recorded data. Copy or export it again.")
    if held == 0:
        raise _damaged(
            f"it describes far more data than the file has ({record_bytes:,} bytes in each "
            f"record, and {size:,} bytes in all), or the file is cut short"
        )
    if not claimed >= 1:
        # The count is -1 until the recording is closed.
        return held, ("The file is cut short. Its incomplete end was left out.",) if spare else ()
    if held < claimed:
        return held, (
            f"The file is cut short: it holds {held:,} whole records, and its header states "
            f"{claimed:,.0f}. What is incomplete or absent was left out.",
        )
    if held > claimed:
        return int(claimed), (
            f"The file has room for {held:,} records, but its header states {claimed:,.0f}. "
            "What follows them was left out.",
        )
    return held, ()


def _start_time(fields: dict[str, str]) -> datetime | None:
    stamp = f"{fields['start date']} {fields['start time']}"
    numbers = [int(number) for number in re.findall(r"[0-9]+", stamp)]
    # Anonymised files carry the earliest date that the format allows.
    if len(numbers) != 6 or numbers[:3] == [1, 1, 85] or "Startdate X" in fields["recording"]:
        return None
    day, month, year, hour, minute, second = numbers
    full = re.match(r"Startdate \d\d-\w{3}-(\d{4})", fields["recording"])
    year = int(full[1]) if full else year + (1900 if year >= 85 else 2000)
    try:
        return datetime(year, month, day, hour, minute, second)
    except ValueError:
        return None


def _number(text: str) -> float:
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        return math.nan
    return number if math.isfinite(number) and text.isascii() else math.nan


def _count(fields: dict[str, str], name: str) -> int:
    number = _number(fields[name])
    if not (number >= 0 and number.is_integer()):
        raise _damaged(f"its {name} is “{fields[name]}”")
    return int(number)


def _damaged(cause: str) -> CdvecError:
    return CdvecError(f"The EDF header is damaged: {cause}. Copy or export the file again.")
