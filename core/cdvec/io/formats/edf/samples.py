"""One signal's samples, decoded and scaled by edfio.

edfio would hold the file open, read all of a BDF file at once and misread untidy headers. So it
is given a few records of one signal at a time, under a header that follows the standard.
"""

from pathlib import Path

import numpy as np

from cdvec.io.formats import raw
from cdvec.io.formats.edf.header import (
    BLOCK_BYTES,
    FILE_FIELDS,
    SIGNAL_FIELDS,
    EdfHeader,
    EdfSignal,
)
from cdvec.model.arrays import Floats
from cdvec.model.progress import Progress

_UNSCALED = {
    "physical minimum": "0",
    "physical maximum": "1",
    "digital minimum": "0",
    "digital maximum": "1",
}


def read_samples(path: Path, header: EdfHeader, signal: EdfSignal, progress: Progress) -> Floats:
    """The samples of all records, end to end."""
    import edfio

    count = header.records * signal.per_record
    ranges = signal.ranges or _UNSCALED
    if float(ranges["physical minimum"]) == float(ranges["physical maximum"]):
        return np.full(count, float(ranges["physical minimum"]))
    read = edfio.read_bdf if header.is_bdf else edfio.read_edf
    values, filled = np.empty(count), 0
    shape = (header.records, header.record_bytes)
    with path.open("rb") as file:
        for rows in raw.columns(file, header.data_offset, shape, signal.bytes_in_record, progress):
            excerpt = _tidy_header(ranges, len(rows), signal.per_record) + rows.tobytes()
            part = read(excerpt).signals[0].data
            values[filled : filled + len(part)] = part
            filled += len(part)
    return values


def _tidy_header(ranges: dict[str, str], records: int, per_record: int) -> bytes:
    fields = {
        "header size": str(2 * BLOCK_BYTES),
        "number of records": str(records),
        "record duration": "1",
        "number of signals": "1",
        "samples per record": str(per_record),
        **ranges,
    }
    widths = FILE_FIELDS | SIGNAL_FIELDS
    return "".join(fields.get(name, "").ljust(width) for name, width in widths.items()).encode()
