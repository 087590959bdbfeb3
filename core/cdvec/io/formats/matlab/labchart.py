"""LabChart's MATLAB exports: channels in blocks, with comments."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from itertools import count, takewhile

import numpy as np

from cdvec.io.formats import limits, stamps
from cdvec.io.formats.timeline import Timeline, gap_warnings, shorten_pauses
from cdvec.io.formats.variables.values import Array, Texts, Variables
from cdvec.model.arrays import Floats
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Annotation, Channel, Recording

_DAY_S = 86400.0
_DATE_NUMBER_OF_2000 = 730486
_CLOCK_SLACK_S = 1.0
_UNKNOWN_PAUSE_S = 1.0


@dataclass(frozen=True)
class _Piece:
    """One channel in one block. A value is `(stored + offset) * scale`."""

    channel: int
    block: int
    title: str
    unit: str
    rate_hz: float
    data: Array
    positions: range
    offset: float = 0.0
    scale: float = 1.0


@dataclass(frozen=True)
class _Export:
    pieces: list[_Piece]
    block_times_s: Floats
    comments: list[tuple[int, float, str]]
    """The block, the seconds into it, and the text."""
    start_time: datetime | None = None


def is_labchart(variables: Variables) -> bool:
    standard, simple = {"data", "datastart", "dataend"}, {"data_block1", "ticktimes_block1"}
    return standard <= variables.keys() or simple <= variables.keys()


def read_labchart(variables: Variables) -> Recording:
    export = _standard(variables) if "datastart" in variables else _simple(variables)
    if not export.pieces:
        return Recording(())
    lengths_s = np.zeros(len(export.block_times_s))
    for piece in export.pieces:
        lengths_s[piece.block] = max(lengths_s[piece.block], len(piece.positions) / piece.rate_hz)
    starts_s, warnings = _block_starts(export, lengths_s)
    groups: dict[tuple[int, str, float, str], list[_Piece]] = {}
    for piece in sorted(export.pieces, key=lambda piece: (piece.channel, piece.block)):
        groups.setdefault((piece.channel, piece.title, piece.rate_hz, piece.unit), []).append(piece)
    if len(groups) > len({piece.channel for piece in export.pieces}):
        warnings += (
            "A channel changes its rate, unit or title between blocks. "
            "Each setting is shown as a channel of its own.",
        )
    channels, timelines = [], []
    for (_number, title, rate_hz, unit), pieces in groups.items():
        counts = [len(piece.positions) for piece in pieces]
        blocks = [piece.block for piece in pieces]
        timeline = Timeline.of(starts_s[blocks], counts, rate_hz, recorded_s=lengths_s.sum())
        loader = partial(_load, pieces, timeline)
        channels.append(Channel(title, unit, rate_hz, timeline.sample_count, loader))
        timelines.append(timeline)
    warnings += gap_warnings(timelines)
    notes = tuple(
        Annotation(float(starts_s[block]) + seconds, 0.0, text)
        for block, seconds, text in export.comments
    )
    return Recording(
        tuple(channels), "MATLAB (LabChart export)", export.start_time, notes, warnings
    )


def _standard(variables: Variables) -> _Export:
    """Read the standard export: one vector of samples, indexed by channel and block."""
    data, first = _array(variables, "data"), _array(variables, "datastart").whole()
    limits.check_channels(len(first))

    def table(name: str, default: float | None = None) -> Floats:
        if default is not None and name not in variables:
            return np.full(first.shape, default)
        return np.broadcast_to(_array(variables, name).whole(), first.shape)

    last, rates, unit_numbers = table("dataend"), table("samplerate"), table("unittextmap", 0)
    offsets, scales = table("scaleoffset", 0), table("scaleunits", 1)
    pieces = []
    # An empty channel has -1 for its first and last sample.
    for channel, block in np.argwhere((first >= 1) & (last >= first)).tolist():
        at = channel, block
        limits.check_rate(rates[at])
        if last[at] > data.size:
            raise CdvecError("The export holds fewer samples than it lists. Export it again.")
        title = _text(variables, "titles", channel + 1)
        unit = _text(variables, "unittext", unit_numbers[at])
        positions = range(int(first[at]) - 1, int(last[at]))
        scaling = float(offsets[at]), float(scales[at])
        pieces.append(_Piece(*at, title, unit, float(rates[at]), data, positions, *scaling))

    blocks = first.shape[1]
    days = _vector(variables, "blocktimes")
    days = days if len(days) == blocks else np.full(blocks, np.nan)
    tick_rates = _vector(variables, "tickrate")
    tick_rates = tick_rates if len(tick_rates) == blocks else rates.max(axis=0)
    # A comment's columns: channel, block, tick within the block, type, number of its text.
    listed = variables.get("com")
    comments = [
        (
            int(block) - 1,
            float(tick / tick_rates[int(block) - 1]),
            _text(variables, "comtext", text),
        )
        for _channel, block, tick, _type, text in (
            listed.whole() if isinstance(listed, Array) and listed.shape[1:] == (5,) else ()
        )
        if 1 <= block <= blocks
    ]
    return _Export(pieces, (days - days[0]) * _DAY_S, comments, _date(days[0]))


def _simple(variables: Variables) -> _Export:
    """Read the “simple format”: for each block, a matrix with a row a channel, and its times."""
    pieces, block_times, comments = [], [], []
    for block in takewhile(lambda n: f"data_block{n + 1}" in variables, count()):
        suffix = f"_block{block + 1}"
        data, ticks = _array(variables, "data" + suffix), _array(variables, "ticktimes" + suffix)
        rows, length = data.shape
        limits.check_channels(rows)
        # With several rates there is a row of times a channel, and slow rows end in NaN.
        time_rows = ticks.size // length
        for row in range(rows):
            if row == 0 or time_rows > 1:
                times = ticks.read(range(row, ticks.size, time_rows), SILENT)
                times = times[np.isfinite(times)]
                rate_hz = stamps.fit(times).timeline.rate_hz if len(times) > 1 else 0.0
            if rate_hz:
                title, unit = (_text(variables, n + suffix, row + 1) for n in ("titles", "units"))
                positions = range(row, data.size, rows)[: len(times)]
                pieces.append(_Piece(row, block, title, unit, rate_hz, data, positions))
        block_times.append(ticks.read(range(1), SILENT)[0])
        tick_rate = max((piece.rate_hz for piece in pieces if piece.block == block), default=1.0)
        comments += [
            (block, float(tick - 1) / tick_rate, _text(variables, "comtext" + suffix, number))
            for number, tick in enumerate(_vector(variables, "comtick" + suffix), 1)
        ]
    return _Export(pieces, np.array(block_times), comments)


def _block_starts(export: _Export, lengths_s: Floats) -> tuple[Floats, tuple[str, ...]]:
    pauses_s = np.diff(export.block_times_s) - lengths_s[:-1]
    warnings: tuple[str, ...] = ()
    if not (pauses_s > -_CLOCK_SLACK_S).all():
        pauses_s = np.full(len(pauses_s), _UNKNOWN_PAUSE_S)
        warnings = (
            "The file does not say how long the pauses between its blocks lasted. Each is shown "
            f"as {_UNKNOWN_PAUSE_S:g} s, so times after the first block are not the true times.",
        )
    starts_s = np.r_[0, np.cumsum(lengths_s[:-1] + np.maximum(pauses_s, 0))]
    fastest_hz = max(piece.rate_hz for piece in export.pieces)
    starts_s, shortened = shorten_pauses(starts_s, lengths_s, fastest_hz)
    return starts_s, (*warnings, *shortened)


def _load(pieces: list[_Piece], timeline: Timeline, progress: Progress) -> Floats:
    parts = []
    for number, piece in enumerate(pieces):
        values = piece.data.read(piece.positions, progress.step(number, len(pieces)))
        parts.append((values + piece.offset) * piece.scale)
    return timeline.fill(np.concatenate(parts))


def _array(variables: Variables, name: str) -> Array:
    value = variables.get(name)
    if not isinstance(value, Array):
        raise CdvecError(f"The LabChart export lacks its variable “{name}”. Export it again.")
    return value


def _vector(variables: Variables, name: str) -> Floats:
    value = variables.get(name)
    return value.whole().ravel() if isinstance(value, Array) else np.empty(0)


def _text(variables: Variables, name: str, number: float) -> str:
    """Row `number`, counted from 1."""
    texts: Array | Texts = variables.get(name, ())
    return texts[int(number) - 1] if isinstance(texts, tuple) and 1 <= number <= len(texts) else ""


def _date(days: float) -> datetime | None:
    if not abs(days - _DATE_NUMBER_OF_2000) < 40_000:
        return None
    milliseconds = round((days - _DATE_NUMBER_OF_2000) * _DAY_S * 1000)
    return datetime(2000, 1, 1) + timedelta(milliseconds=milliseconds)
