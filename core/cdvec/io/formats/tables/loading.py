"""A table that does not explain itself, read from its lines to a recording."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain

import numpy as np

from cdvec.io.formats import beats
from cdvec.io.formats.choices import NONE, ImportChoices
from cdvec.io.formats.tables import (
    acqknowledge,
    beat_rows,
    body,
    channels,
    dialect,
    headings,
    time_column,
)
from cdvec.io.formats.tables.body import TextColumn, TextTable
from cdvec.io.formats.tables.layout import NoDataError, TableLayout, find_layout
from cdvec.io.formats.tables.sampling import UnevenTimeError
from cdvec.io.formats.tables.time_column import Timing
from cdvec.model.errors import RateNeededError, UnclearTableError
from cdvec.model.progress import Progress
from cdvec.model.recording import Recording

_HEAD_LINES = 3000


@dataclass
class TableFindings:
    """What the reader has found out about a table, kept for the dialog even if it fails."""

    head: list[str] = field(default_factory=list)
    separator: str | None = None
    layout: TableLayout | None = None
    time_column: int = NONE
    time_unit: str | None = None
    numeric_columns: tuple[int, ...] = ()
    signal_columns: tuple[int, ...] = ()
    suggestion: ImportChoices | None = None
    """The likeliest answer to the question that stopped the reading."""


def read_table(
    blocks: Iterator[str], choices: ImportChoices, progress: Progress, found: TableFindings
) -> Recording:
    """Read a table's text as a recording. `progress` covers the work after the last block."""
    first_block = next(blocks, "")
    found.head = first_block.split("\n", _HEAD_LINES)[:_HEAD_LINES]
    found.separator = choices.separator or dialect.find_separator(found.head)
    if len(found.separator) != 1 or found.separator in '"\r\n':
        raise UnclearTableError(f"“{found.separator}” cannot be a separator. Choose another.")
    if choices.decimal_mark not in (None, ".", ","):
        raise UnclearTableError("The decimal mark must be a point or a comma. Choose one.")
    layout = find_layout(found.head, found.separator, choices)
    found.layout = layout = acqknowledge.relabelled(layout, found.head)
    data = first_block.split("\n", layout.first_line)[-1]
    table = body.read_body(chain([data], blocks), layout, choices.decimal_mark)
    progress.update(0.1)
    return _interpret(table, layout, choices, progress, found)


def _interpret(
    table: TextTable,
    layout: TableLayout,
    choices: ImportChoices,
    progress: Progress,
    found: TableFindings,
) -> Recording:
    clocks = time_column.candidates(table, choices)
    used = clocks
    if choices.time_column is not None:
        used = [time_column.column_at(table, choices.time_column)] if choices.time_column else []
    clocks = [*clocks, *used]
    found.time_column = used[0].number if used else NONE
    found.numeric_columns = tuple(c.number for c in table.columns if _is_numeric(c))
    found.signal_columns = _signal_columns(table, clocks, choices)
    if used:
        time_column.refuse_several_clocks(used)
        table = _timed_rows(table, used[0])
        used = [table.columns[column.number - 1] for column in used]
    stated_hz = headings.stated_rate(layout.titles)
    signals = [table.columns[number - 1] for number in found.signal_columns]
    beat_clock = used[0] if used else _column_of_beat_times(signals, choices)
    beside = [column for column in signals if column is not beat_clock]
    rate_hz = choices.rate_hz or stated_hz
    if recording := beat_rows.read_beat_rows(table, beside, beat_clock, choices, rate_hz):
        return recording
    if not signals:
        raise NoDataError
    if not used and rate_hz is None:
        raise beat_rows.rate_needed(signals)
    timing = _timing(table, used, choices, stated_hz, progress.part(0.3, 0.8), found)
    progress.update(0.8)

    taken = {*found.signal_columns, *(column.number for column in clocks)}
    others = [column for column in table.columns if column.number not in taken]
    events = [column for column in others if _holds_events(column)]
    recording = channels.recording_of(table, signals, events, timing.sampling)
    warnings = recording.warnings
    if choices.signal_columns is None:
        warnings += _left_out(others)
    if rate_hz and not used:
        warnings += beats.doubt_about_rate(beat_rows.series_of(signals))
    if choices.encoding is None:
        warnings += _garbled(layout)
    start = timing.start
    dated = time_column.date_of(table, [c for c in used if c.number != found.time_column], choices)
    # A sensor's count need not start in 1970, so a written date overrules one that is far from it.
    if start is None or (dated and abs(dated.year - start.year) > 1):
        start = dated
    return replace(recording, start_time=start, warnings=warnings, own_clock=timing.own_clock)


def _column_of_beat_times(signals: list[TextColumn], choices: ImportChoices) -> TextColumn | None:
    """A rising column that was not taken for time, because its steps are uneven."""
    if choices.time_column == NONE or len(signals) < 2:
        return None
    return next((column for column in signals if (np.diff(column.values) > 0).all()), None)


def _signal_columns(
    table: TextTable, clocks: list[TextColumn], choices: ImportChoices
) -> tuple[int, ...]:
    if choices.signal_columns is None:
        signals = [
            column
            for column in table.columns
            if _is_numeric(column)
            and column not in clocks
            and not time_column.is_counter(column)
            and not _holds_events(column)
        ]
    else:
        signals = [time_column.column_at(table, number) for number in choices.signal_columns]
        if not signals:
            raise UnclearTableError("No column is chosen as a signal. Choose at least one.")
    for column in signals:
        if column.has_stamps or not column.filled.any():
            raise UnclearTableError(f"There are no numbers in {column.label}. Leave it out.")
    return tuple(column.number for column in signals)


def _is_numeric(column: TextColumn) -> bool:
    return not column.has_stamps and not column.is_text and bool(column.filled.any())


def _holds_events(column: TextColumn) -> bool:
    is_sparse = 10 * column.filled_count < len(column.values)
    return column.is_text or (headings.is_events(column.name) and is_sparse)


def _timed_rows(table: TextTable, clock: TextColumn) -> TextTable:
    """Drop the rows without a time above or below the data. They hold counts or totals."""
    timed = np.flatnonzero(clock.filled)
    if len(timed) < 0.9 * len(table.lines):
        return table
    outside = np.r_[table.lines[: timed[0]], table.lines[timed[-1] + 1 :]]
    if len(outside) == 0:
        return table
    warning = f"Rows without a time were left out: {body.on_lines(outside)}."
    return table.rows(int(timed[0]), int(timed[-1]) + 1, warning)


def _timing(
    table: TextTable,
    clocks: list[TextColumn],
    choices: ImportChoices,
    stated_hz: float | None,
    progress: Progress,
    found: TableFindings,
) -> Timing:
    # The file's own rate wins, unless the user has also set its time column aside.
    insists = choices.time_column == NONE and choices.rate_hz is not None
    rate_hz = choices.rate_hz if insists else stated_hz or choices.rate_hz
    problems: list[UnclearTableError] = []
    for clock in clocks:
        try:
            timing = time_column.timing(table, clock, choices, rate_hz, progress)
        except UnclearTableError as problem:
            problems.append(problem)
        else:
            found.time_column, found.time_unit = clock.number, timing.unit
            return replace(timing, sampling=timing.sampling.compared_with(stated_hz))
    if problems and isinstance(problems[0], time_column.UnnamedTimeError):
        found.suggestion = replace(choices, time_column=clocks[0].number)
    if problems and not (choices.rate_hz and isinstance(problems[0], UnevenTimeError)):
        raise problems[0]
    if rate_hz is None:
        raise RateNeededError
    ignored = ("The time column was not used: it gives no clear rate.",) if problems else ()
    untimed = time_column.untimed(table, rate_hz)
    return Timing(replace(untimed, warnings=untimed.warnings + ignored))


def _left_out(columns: list[TextColumn]) -> tuple[str, ...]:
    """A warning about columns that seem meant as signals, but are empty or mostly text."""
    spoilt = [
        column.label
        for column in columns
        if not headings.is_events(column.name)
        and not column.has_stamps
        and (column.filled.any() if column.is_text else column.name and not column.filled.any())
    ]
    if not spoilt:
        return ()
    return (f"Columns that are empty or mostly text are not signals: {', '.join(spoilt)}.",)


def _garbled(layout: TableLayout) -> tuple[str, ...]:
    """A warning if the headings seem to have been read in the wrong encoding.

    Cyrillic or East Asian text in an old code page shows as runs of accented letters.
    """
    if not any(re.search(r"[\x80-\xff]{3}|[ƒ‰‚†‡ˆ\ufffd]", name) for name in layout.names):
        return ()
    return ("The headings are not in a Western encoding. If they look wrong, choose another.",)
