"""Which column of a table is time, what it counts, and so how the rows were sampled."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from cdvec.io.formats.choices import ImportChoices
from cdvec.io.formats.tables import counters, headings, sampling, stamps
from cdvec.io.formats.tables.body import TextColumn, TextTable
from cdvec.io.formats.tables.headings import SECONDS_IN
from cdvec.model import wording
from cdvec.model.arrays import Floats
from cdvec.model.errors import CdvecError, UnclearTableError
from cdvec.model.progress import Progress
from cdvec.model.recording import OwnClock

EXCEL_EPOCH = datetime(1899, 12, 30)
_UNIX_EPOCH = datetime(1970, 1, 1)
_UNIX_YEARS_S = (6e8, 4e9)
_EXCEL_YEARS_DAYS = (32000, 73000)
_FASTEST_UNSTATED_HZ = 5000
_MOST_BLANK_ROWS = 4


class UnnamedTimeError(UnclearTableError):
    """A column may be time, or a signal that rises."""


class UnstatedUnitError(sampling.UnevenTimeError):
    def __init__(self, column: TextColumn, step: float) -> None:
        super().__init__(
            f"The time in {column.label} has no unit and rises by {step:.3g} a row. "
            "Choose its unit, or enter the rate (--rate HZ on the command line)."
        )


@dataclass(frozen=True, eq=False)
class Timing:
    sampling: sampling.Sampling
    unit: str | None = None
    start: datetime | None = None
    own_clock: OwnClock | None = None


def candidates(table: TextTable, choices: ImportChoices) -> list[TextColumn]:
    """The columns that tell the time, the most precise first. None of them is a signal."""
    found = [column for column in table.columns if _is_time(column)]
    if found or choices.time_column is not None:
        return sorted(found, key=_preference)
    has_rate = choices.rate_hz is not None
    return [column for column in table.columns if _rises_like_time(column, table, has_rate)][:1]


def column_at(table: TextTable, number: int) -> TextColumn:
    if not 1 <= number <= len(table.columns):
        raise UnclearTableError(
            f"There is no column {number}: the table has {len(table.columns)}. Choose another."
        )
    return table.columns[number - 1]


def timing(
    table: TextTable,
    column: TextColumn,
    choices: ImportChoices,
    rate_hz: float | None,
    progress: Progress,
) -> Timing:
    """The sampling and start that a time column gives. `rate_hz` is any rate stated elsewhere."""
    if column.has_stamps:
        clock = stamp_clock(table, column, choices)
        found = sampling.fit(clock.seconds, table.lines, progress)
        return Timing(replace(found, warnings=found.warnings + clock.warnings), None, clock.start)
    is_chosen = choices.time_column == column.number
    if column.name and not is_chosen and not _is_time(column):
        raise UnnamedTimeError(
            f"The column {column.label} rises evenly, as time does, but its heading does not say "
            "so. Choose it as the time column in the window, or head it “time (s)”. If it is a "
            "signal, enter the rate (--rate HZ on the command line)."
        )
    first = float(column.values[column.filled.argmax()])
    step = sampling.typical_step(column.values)
    unit = choices.time_unit or headings.time_unit(column.name, column.unit)
    notes: tuple[str, ...] = ()
    if unit is None:
        unit, notes = _unstated_unit(column, first, step, rate_hz)
    if unit not in SECONDS_IN:
        raise CdvecError(f"“{unit}” is not a unit of time. Choose one of {', '.join(SECONDS_IN)}.")
    found = sampling.fit(column.values * SECONDS_IN[unit], table.lines, progress)
    found, start = replace(found, warnings=found.warnings + notes), date_of_count(first, unit)
    return Timing(found, unit, start, OwnClock("time column", first * SECONDS_IN[unit]))


def stamp_clock(table: TextTable, column: TextColumn, choices: ImportChoices) -> stamps.Clock:
    return stamps.clock(_with_dates(column, table), choices.day_first)


def untimed(table: TextTable, rate_hz: float) -> sampling.Sampling:
    """The sampling of a table without a time column.

    Without a time column, only a counter or empty rows can show that samples were lost.
    """
    for column in table.columns:
        if is_counter(column):
            return sampling.Sampling(rate_hz, counters.slots(column.values))
    steps = np.diff(table.lines)
    # Some programs end every line twice.
    empty = steps // steps.min(initial=2) - 1
    if not empty.any():
        return sampling.Sampling(rate_hz)
    signals = (c.filled for c in table.columns if 2 * c.filled_count > len(table.lines))
    is_full = np.logical_and.reduce([np.ones(len(table.lines), bool), *signals])
    # Empty rows count as lost samples only in long runs, or beside missing values.
    lost = empty * ((empty > _MOST_BLANK_ROWS) | ~is_full[1:] | ~is_full[:-1])
    slots = np.r_[0, np.cumsum(lost + 1)]
    if not (skipped := int(np.sum(empty - lost))):
        return sampling.Sampling(rate_hz, slots)
    warning = (
        f"{wording.counted(skipped, 'row')} without numbers among the data took no time. Without "
        "a time column, it cannot be known whether samples were lost there."
    )
    return sampling.Sampling(rate_hz, slots, (warning,))


def date_of(table: TextTable, columns: list[TextColumn], choices: ImportChoices) -> datetime | None:
    """The start that a second, coarser time column gives."""
    for column in columns:
        if column.has_stamps and column.filled[0]:
            with suppress(UnclearTableError):
                return stamp_clock(table, column, choices).start
    return None


def refuse_several_clocks(columns: list[TextColumn]) -> None:
    """Refuse a table whose signals have their own time columns, at different rates."""
    numeric = sorted((c for c in columns if not c.has_stamps), key=lambda c: c.number)
    for other in numeric[1:]:
        ratio = sampling.typical_step(other.values) / (
            sampling.typical_step(numeric[0].values) or 1
        )
        scales = (a / b for a in SECONDS_IN.values() for b in SECONDS_IN.values())
        agrees = any(math.isclose(ratio, scale, rel_tol=1e-3) for scale in scales)
        if other.number - numeric[0].number > numeric.index(other) and ratio and not agrees:
            raise UnclearTableError(
                f"Columns {numeric[0].number} and {other.number} both hold time, at different "
                "rates. Choose one time column and the signals that belong to it in the window, "
                "or save each signal with its time as a file of its own."
            )


def _preference(column: TextColumn) -> tuple[bool, bool, bool, bool]:
    """A sort key for time columns: changing in every row, then a known unit, then steady."""
    times = column.values[:, stamps.SECONDS] if column.has_stamps else column.values
    is_certain = column.has_stamps or headings.time_unit(column.name, column.unit) is not None
    steps = np.diff(times[:5000])
    repeats = np.mean(steps > 0) < 0.5 if len(steps) else True
    # Lost samples only lengthen a step. Short ones show a clock that stamps packets on arrival.
    jitters = repeats or np.count_nonzero(steps < 0.5 * np.nanmedian(steps)) > 1
    return not np.isfinite(times).any(), bool(repeats), not is_certain, bool(jitters)


def _is_time(column: TextColumn) -> bool:
    if column.has_stamps:
        return bool(np.isfinite(column.values[:, stamps.SECONDS]).any())
    if column.is_text or not column.filled.any():
        return False
    if headings.is_time(column.name):
        return True
    return headings.may_be_time(column.name, column.unit) and _rises(column.values, 0.9)


def _rises(values: Floats, share: float) -> bool:
    steps = np.diff(values[np.isfinite(values)])
    rising, changing = int(np.count_nonzero(steps > 0)), int(np.count_nonzero(steps))
    return rising >= max(share * changing, min(len(steps), 8), 1)


def _rises_like_time(column: TextColumn, table: TextTable, has_rate: bool) -> bool:
    """Whether a column that is not headed as time behaves like it."""
    if len(table.columns) < 2 or column.has_stamps or column.unit or column.is_text:
        return False
    if (column.name and has_rate) or not _rises(column.values, 0.98) or is_counter(column):
        return False
    is_where_time_goes = column.number == 1 and not column.name
    try:
        found = sampling.fit(column.values, table.lines)
    except sampling.UnevenTimeError:
        return is_where_time_goes and not has_rate
    except UnclearTableError:
        return is_where_time_goes
    return is_where_time_goes or not found.warnings


def is_counter(column: TextColumn) -> bool:
    if column.has_stamps or column.unit or headings.is_time(column.name):
        return False
    if column.name and headings.is_counter(column.name) and _rises(column.values, 0.9):
        return True
    # Milliseconds since 1970 also count up by one at 1 kHz.
    return counters.counts_rows(column.values) and bool(np.nanmin(column.values) < 1e11)


def _with_dates(column: TextColumn, table: TextTable) -> Floats:
    """The column's stamps, completed from a column that holds only dates."""
    parts = column.values
    if np.isnan(parts[:, stamps.DATE]).all():
        for other in table.columns:
            if other.has_stamps and np.isnan(other.values[:, stamps.SECONDS]).all():
                return np.column_stack([other.values[:, stamps.DATE], parts[:, 1:]])
    return parts


def _unstated_unit(
    column: TextColumn, first: float, step: float, rate_hz: float | None
) -> tuple[str, tuple[str, ...]]:
    for unit, size in SECONDS_IN.items():
        matches_rate = rate_hz is not None and math.isclose(step * size * rate_hz, 1, rel_tol=0.02)
        if matches_rate or (date_of_count(first, unit) and 1e-5 <= step * size <= 1.001):
            return unit, ()
    is_whole = math.isclose(step, 1, rel_tol=1e-3)
    if step <= 0 or (0.999 / _FASTEST_UNSTATED_HZ <= step < 1 and not is_whole):
        return "s", ()
    if is_whole and rate_hz is None and not re.search(r"(?i)tick|tics", column.name):
        return "s", ("The time column gives no unit and counts in ones; it is read as seconds.",)
    raise UnstatedUnitError(column, step)


def date_of_count(first: float, unit: str) -> datetime | None:
    """The date that a count since 1970 (in UTC), or one of Excel's days, stands for."""
    if unit == "d":
        is_date = _EXCEL_YEARS_DAYS[0] < first < _EXCEL_YEARS_DAYS[1]
        return EXCEL_EPOCH + timedelta(seconds=round(first * stamps.DAY_S, 3)) if is_date else None
    seconds = first * SECONDS_IN[unit]
    is_date = SECONDS_IN[unit] <= 1 and _UNIX_YEARS_S[0] < seconds < _UNIX_YEARS_S[1]
    return _UNIX_EPOCH + timedelta(seconds=round(seconds, 6)) if is_date else None
