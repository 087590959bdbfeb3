"""A cohort's rows as flat records: the columns of results.csv and of the exported tables."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from pathlib import Path

from cdvec.io.csv_files import write_csv
from cdvec.study.cohort.rows import Row

Value = str | int | float | None


@dataclass(frozen=True)
class ResultColumn:
    name: str
    meaning: str
    value: Callable[[Row], Value]


def _of_result(attribute: str) -> Callable[[Row], Value]:
    return lambda row: attrgetter(attribute)(row.result) if row.result else None


def _by_direction(
    name: str, meaning: str, value: Callable[[Row, str], Value]
) -> tuple[ResultColumn, ...]:
    arrows = {"y_to_x": "y → x (breathing → heart)", "x_to_y": "x → y (heart → breathing)"}
    return tuple(
        ResultColumn(f"{name}_{key}", meaning.format(arrow), partial(_towards, value, key))
        for key, arrow in arrows.items()
    )


def _towards(value: Callable[[Row, str], Value], direction: str, row: Row) -> Value:
    return value(row, direction)


def _of_direction(attribute: str) -> Callable[[Row, str], Value]:
    return lambda row, key: getattr(row.result.directions[key], attribute) if row.result else None


def _setting(name: str, meaning: str) -> ResultColumn:
    return ResultColumn(name, meaning, _of_result(f"recipe.{name}"))


def _without_folders(text: str, row: Row) -> str:
    for source in row.entry.sources:
        if source.path is not None and source.path.parent.name:
            text = re.sub(re.escape(str(source.path.parent)) + r"[/\\]?", "", text)
    return text


COLUMNS = (
    ResultColumn("recording", "The file's name, without its folder.", lambda row: row.entry.name),
    ResultColumn("participant", "The participant's code.", lambda row: row.entry.participant),
    ResultColumn("group", "The participant's group.", lambda row: row.entry.group),
    ResultColumn(
        "period",
        "The period's name; empty for the whole recording.",
        lambda row: row.period.name if row.period else None,
    ),
    ResultColumn(
        "status",
        "analysed or failed; new or reviewed before a run; stale if the inputs changed after it.",
        lambda row: row.state,
    ),
    ResultColumn("segments", "The segments that were compared.", _of_result("segments")),
    *_by_direction("c", "The coupling index c, {}.", _of_direction("c")),
    *_by_direction("p", "p of the time-shift test, {}; empty if untested.", _of_direction("p")),
    *_by_direction(
        "p_fdr",
        "p, {}, adjusted by Benjamini–Hochberg across the recordings with this period.",
        lambda row, key: row.adjusted_p.get(key),
    ),
    *_by_direction("m", "The M index, {}.", _of_direction("m")),
    ResultColumn(
        "verdict",
        "y_to_x, x_to_y, both, synchronised or none, from the unadjusted p.",
        _of_result("verdict"),
    ),
    *_by_direction(
        "control_c",
        "c, {}, of this person's y with another person's x.",
        lambda row, key: row.control.c[key] if row.control else None,
    ),
    *_by_direction(
        "control_m",
        "The M index, {}, of the same control.",
        lambda row, key: row.control.m[key] if row.control else None,
    ),
    ResultColumn(
        "control_participant",
        "Whose x (heart) the control used.",
        lambda row: row.partner.participant if row.control and row.partner else None,
    ),
    ResultColumn(
        "compared",
        "1 if the row counts in medians and tests; 0 if it has no result or is too short.",
        lambda row: int(row.is_compared),
    ),
    ResultColumn("usable_seconds", "The time that was analysed.", _of_result("usable_seconds")),
    ResultColumn(
        "left_out_seconds",
        "Further usable time that equal length left out.",
        lambda row: row.left_out_seconds if row.result else None,
    ),
    _setting("x", "The channel used as x (the heart)."),
    _setting("y", "The channel used as y (breathing)."),
    _setting("preset", "How the signals were prepared."),
    _setting("rate_hz", "The prepared signals' sampling rate."),
    _setting("segment_length", "L: the samples in a segment."),
    _setting("decimation", "The samples between segments' starts."),
    _setting("k1", "How many nearest partners form the dip."),
    _setting("k2", "How many partners c looks at in all."),
    _setting("theiler_s", "Partners this near in time were left out, in seconds."),
    _setting("surrogates", "The time shifts in the test."),
    _setting("start_s", "Where the stretch starts, in seconds on the recording's clock."),
    _setting("duration_s", "The stretch's length in seconds, before anything was left out."),
    ResultColumn("engine", "The engine that computed the row.", _of_result("engine")),
    ResultColumn("version", "The version of cdvec that computed it.", _of_result("version")),
    ResultColumn(
        "checksum",
        "SHA-256 of the recording's files.",
        lambda row: " + ".join(source.checksum for source in row.entry.sources),
    ),
    ResultColumn("error", "Why the row failed.", lambda row: _without_folders(row.error, row)),
    ResultColumn(
        "warnings",
        "What to know before relying on the row.",
        lambda row: _without_folders(" ".join(row.warnings), row),
    ),
)


def record_of(row: Row) -> dict[str, Value]:
    """By column name, with None for whatever is missing."""
    values = {column.name: column.value(row) for column in COLUMNS}
    return {name: None if _is_missing(value) else value for name, value in values.items()}


def write_rows(path: Path, rows: Iterable[Row]) -> None:
    write_csv(path, [column.name for column in COLUMNS], (record_of(row).values() for row in rows))


def _is_missing(value: Value) -> bool:
    return value == "" or (isinstance(value, float) and math.isnan(value))
