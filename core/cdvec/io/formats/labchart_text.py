"""LabChart's text export: blocks of rows, each under lines such as “Interval= 0.001 s”."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import chain, groupby
from pathlib import Path

import numpy as np

from cdvec.io.formats import limits
from cdvec.io.formats.base import Format
from cdvec.io.formats.choices import ImportChoices
from cdvec.io.formats.tables import (
    channels,
    decoding,
    headings,
    numbers,
    sampling,
    sittings,
    stamps,
)
from cdvec.io.formats.tables.body import BodyReader, TextColumn, TextTable
from cdvec.io.formats.tables.layout import NoDataError, TableLayout, stamp_columns
from cdvec.io.formats.tables.time_column import EXCEL_EPOCH
from cdvec.model.errors import CdvecError, RateNeededError, UnclearTableError
from cdvec.model.progress import Progress
from cdvec.model.recording import Annotation, Recording

_KEYS = (
    "Interval|ExcelDateTime|TimeFormat|DateFormat|ChannelTitle|Range|UnitName|TopValue|BottomValue"
)
_HEADER_LINE = re.compile(rf"^({_KEYS})=\t?(.*)\n?", re.MULTILINE | re.IGNORECASE)
_QUANTITY = re.compile(r"([-+]?[\d.,]+(?:[eE][-+]?\d+)?)\s*(.*)")
_COMMENT_MARK = re.compile(r"(?:^|\s)#(?:\*|\d+)\s")

BlockHeader = dict[str, list[str]]


@dataclass(frozen=True)
class _Text:
    """Some rows of one block."""

    block: int
    header: BlockHeader
    lines_above: int
    text: str


def _recognises(_path: Path, head: bytes) -> bool:
    text = (decoding.opening_text(head) or "")[:8192].replace("\r", "\n")
    return {"interval", "channeltitle"} <= {key.lower() for key, _ in _HEADER_LINE.findall(text)}


def _read(path: Path, choices: ImportChoices, progress: Progress) -> Recording:
    with closing(decoding.blocks(path, choices.encoding, progress)) as text:
        found = [_block(rows, choices) for _, rows in groupby(_texts(text), lambda t: t.block)]
    blocks = [block for block in found if block is not None]
    if not blocks:
        raise NoDataError
    return sittings.joined(blocks)


def _texts(blocks: Iterator[str]) -> Iterator[_Text]:
    header: BlockHeader = {}
    number, lines_above = 0, 0
    for block in blocks:
        pieces = _HEADER_LINE.split(block) if "=" in block else [block]
        for index in range(0, len(pieces), 3):
            if header and pieces[index].strip():
                yield _Text(number, header, lines_above, pieces[index])
            lines_above += pieces[index].count("\n")
            if index + 1 < len(pieces):
                key = pieces[index + 1].lower()
                if key in header:
                    header, number = {}, number + 1
                header[key] = [cell.strip() for cell in pieces[index + 2].rstrip(" ").split("\t")]
                lines_above += 1


def _block(texts: Iterator[_Text], choices: ImportChoices) -> Recording | None:
    first = next(texts)
    layout = _layout(first)
    reader = BodyReader(layout, layout.decimal_mark)
    for rows in chain([first], texts):
        # Several comments at one sample each have a cell.
        reader.add(re.sub(r"\t(#[*\d].*)", lambda m: "\t" + m[1].replace("\t", " "), rows.text))
    try:
        table = reader.table()
    except NoDataError:
        return None
    leading = len(layout.names) - len(_titles(first.header)) - 1
    time = table.columns[leading - 1] if leading else None
    signals = [column for column in table.columns[leading:-1] if column.filled.any()]
    fitted = _sampling(table, time, _rate(first.header) or choices.rate_hz)
    recording = channels.recording_of(table, signals, table.columns[-1:], fitted)
    notes = tuple(note for cell in recording.annotations for note in _comments(cell))
    return _dated(replace(recording, annotations=notes), first.header, time)


def _layout(first: _Text) -> TableLayout:
    titles = _titles(first.header)
    limits.check_channels(len(titles))
    lines = [line for line in first.text.split("\n", 50)[:50] if line.strip()]
    rows = [re.sub(r"\t#[*\d].*", "", line).rstrip().split("\t") for line in lines]
    # A date and a time may stand before the signals.
    leading = Counter(map(len, rows)).most_common(1)[0][0] - len(titles)
    if not titles or not 0 <= leading <= 2:
        raise CdvecError(
            f"The block at line {first.lines_above + 1} does not have one column for each of its "
            f"{len(titles)} channel titles. Export it from LabChart again."
        )
    spelled = [*first.header.get("exceldatetime", [])[:1], *(c for row in rows for c in row)]
    return TableLayout(
        "\t",
        names=("time",) * leading + (*titles, ""),
        units=("",) * leading + (*(_unit(first.header, i) for i in range(len(titles))), ""),
        first_line=first.lines_above,
        stamp_columns=stamp_columns([row[:leading] for row in rows]),
        decimal_mark=numbers.proven_mark(spelled + first.header.get("interval", [])) or ".",
    )


def _titles(header: BlockHeader) -> list[str]:
    titles = header.get("channeltitle", [])
    return titles[:-1] if titles[-1:] == [""] else titles


def _unit(header: BlockHeader, index: int) -> str:
    """A channel's unit: the one that it was converted to, or else that of its range."""
    converted, extent = (
        "".join(header.get(key, [])[index : index + 1]) for key in ("unitname", "range")
    )
    if converted != "*" and "unitname" in header:
        return converted
    return _quantity(extent)[1]


def _quantity(cell: str) -> tuple[float | None, str]:
    match = _QUANTITY.fullmatch(numbers.tidy(cell))
    try:
        return (float(match[1].replace(",", ".")), match[2]) if match else (None, "")
    except ValueError:
        return None, ""


def _rate(header: BlockHeader) -> float | None:
    interval, unit = _quantity(header.get("interval", [""])[0])
    key = headings.time_unit("", unit or "s")
    if not interval or key is None:
        return None
    rate = 1 / (interval * headings.SECONDS_IN[key])
    limits.check_rate(rate)
    # The interval of 300 Hz is written as 0.00333333.
    return float(round(rate)) if abs(rate - round(rate)) < 1e-5 * rate else rate


def _sampling(
    table: TextTable, time: TextColumn | None, rate_hz: float | None
) -> sampling.Sampling:
    """The block's sampling: the header's rate, unless the times show lost rows or a lower rate."""
    fitted = _fitted(table, time) if time is not None and len(table.lines) > 10 else None
    if rate_hz is None:
        if fitted is None:
            raise RateNeededError
        return fitted
    if fitted is None:
        return sampling.Sampling(rate_hz)
    # The times need not be in seconds.
    ratios = (fitted.rate_hz / size / rate_hz for size in headings.SECONDS_IN.values())
    if any(abs(ratio - 1) < sampling.SAME_RATE for ratio in ratios):
        return replace(fitted, rate_hz=rate_hz)
    return fitted.compared_with(rate_hz)


def _fitted(table: TextTable, time: TextColumn) -> sampling.Sampling | None:
    try:
        seconds = stamps.clock(time.values, True).seconds if time.has_stamps else time.values
        return sampling.fit(seconds, table.lines)
    except sampling.UnevenTimeError:
        return None
    except UnclearTableError as error:
        # No import choice would help.
        raise CdvecError(str(error)) from None


def _comments(cell: Annotation) -> list[Annotation]:
    texts = (text.strip() for text in _COMMENT_MARK.split(f"{cell.text} "))
    return [replace(cell, text=text) for text in texts if text]


def _dated(block: Recording, header: BlockHeader, time: TextColumn | None) -> Recording:
    """The block with the date and time of its first exported sample.

    An exported selection begins later than its block, by its first time.
    """
    days, _ = _quantity(header.get("exceldatetime", [""])[0])
    if days is None or not 0 < days < 1e6:
        return block
    offset = 0.0
    if time is not None and header.get("timeformat", [""])[0].lower() == "startofblock":
        first = time.values[0, stamps.SECONDS] if time.has_stamps else time.values[0]
        offset = float(np.nan_to_num(first))
    return replace(block, start_time=EXCEL_EPOCH + timedelta(days, offset))


FORMAT = Format("LabChart text", (".txt",), _recognises, _read, precedence=10)
