"""A cohort's rows as flat records: the columns of results.csv and of the exported tables."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, cast

from cdvec.io.csv_files import write_csv
from cdvec.model.physiology import MEASURES
from cdvec.study.cohort.rows import Row

Value = str | int | float | None


@dataclass(frozen=True)
class ResultColumn:
    name: str
    meaning: str
    value: Callable[[Row], Value]


def _at(path: str, row: Row) -> Value:
    """Follow a dotted path of attributes and keys from a row; None if a step is missing."""
    found: Any = row
    for step in path.split("."):
        if found is None:
            break
        found = found.get(step) if isinstance(found, Mapping) else getattr(found, step)
    return cast(Value, found)


def _column(name: str, meaning: str, path: str) -> ResultColumn:
    return ResultColumn(name, meaning, partial(_at, path))


def _by_direction(name: str, meaning: str, path: str) -> list[ResultColumn]:
    """Two columns. In `meaning` and `path`, {} stands for the direction."""
    arrows = {"y_to_x": "y → x (breathing → heart)", "x_to_y": "x → y (heart → breathing)"}
    return [
        _column(f"{name}_{key}", meaning.format(arrow), path.format(key))
        for key, arrow in arrows.items()
    ]


def _strengths(prefix: str, answer: str, control: str, of: str) -> Iterator[ResultColumn]:
    for name, meaning, path in (
        ("strength", "The strength", f"{answer}.{{}}.strength"),
        ("strength_low", "The 95 % interval's lower end", f"{answer}.{{}}.strength_low"),
        ("strength_high", "The 95 % interval's upper end", f"{answer}.{{}}.strength_high"),
        ("control_strength", "The control's strength", f"{control}.strength.{{}}"),
    ):
        yield from _by_direction(prefix + name, f"{meaning}{of}, {{}}.", path)


def _setting(name: str, meaning: str) -> ResultColumn:
    return _column(name, meaning, f"result.recipe.{name}")


def _without_folders(text: str, row: Row) -> str:
    for source in row.entry.sources:
        if source.path is not None and source.path.parent.name:
            text = re.sub(re.escape(str(source.path.parent)) + r"[/\\]?", "", text)
    return text


def _rhythm_warnings(row: Row) -> str:
    if row.result is None:
        return ""
    rhythm = row.result.rhythm
    return " ".join(rhythm.warnings) if rhythm else row.result.no_rhythm_reason


def _physiology_notes(row: Row) -> str:
    physiology = row.result and row.result.physiology
    return " ".join(dict.fromkeys(physiology.reasons.values())) if physiology else ""


RELEASED_COLUMNS = (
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
    _column("segments", "The segments that were compared.", "result.segments"),
    *_by_direction("c", "The coupling index c, {}.", "result.{}.c"),
    *_by_direction("p", "p of the time-shift test, {}; empty if untested.", "result.{}.p"),
    *_by_direction(
        "p_fdr",
        "p, {}, adjusted by Benjamini–Hochberg across the recordings with this period.",
        "adjusted_p.{}",
    ),
    *_by_direction("m", "The M index, {}.", "result.{}.m"),
    _column(
        "verdict",
        "y_to_x, x_to_y, both, synchronised or none, from the unadjusted p.",
        "result.verdict",
    ),
    *_by_direction(
        "control_c",
        "c, {}, of this person's y with another person's x.",
        "control.c.{}",
    ),
    *_by_direction(
        "control_m",
        "The M index, {}, of the same control.",
        "control.m.{}",
    ),
    ResultColumn(
        "control_participant",
        "Whose x (heart) the control used.",
        lambda row: row.partner.participant if row.control and row.partner else None,
    ),
    ResultColumn(
        "compared",
        "1 if the row's c compares with the others'; 0 if it has no result or is too short.",
        lambda row: int(row.is_compared),
    ),
    _column("usable_seconds", "The time that was analysed.", "result.usable_seconds"),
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
    _column("engine", "The engine that computed the row.", "result.engine"),
    _column("version", "The version of cdvec that computed it.", "result.version"),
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
"""Programs rely on these names, places and meanings. New columns go after them."""

_ON_RHYTHM = " for the heart's rhythm"
COLUMNS = (
    *RELEASED_COLUMNS,
    _column("summary", "The headline: the rhythm's answer, where there is one.", "result.summary"),
    ResultColumn(
        "counted",
        "1 if the row counts in the medians and tests of strength and physiology, or else 0.",
        lambda row: int(row.is_counted),
    ),
    _column("rhythm_verdict", f"The verdict{_ON_RHYTHM}.", "result.rhythm.verdict"),
    *_strengths("rhythm_", "result.rhythm", "control.rhythm", _ON_RHYTHM),
    *_by_direction("rhythm_c", f"c{_ON_RHYTHM}, {{}}.", "result.rhythm.{}.c"),
    *_by_direction("rhythm_p", f"p{_ON_RHYTHM}, {{}}.", "result.rhythm.{}.p"),
    *_by_direction("rhythm_p_fdr", "That p, {}, adjusted as p_fdr is.", "rhythm_adjusted_p.{}"),
    *_by_direction("rhythm_m", f"The M index{_ON_RHYTHM}, {{}}.", "result.rhythm.{}.m"),
    _column("rhythm_usable_seconds", f"The time used{_ON_RHYTHM}.", "result.rhythm.usable_seconds"),
    ResultColumn(
        "rhythm_warnings",
        "What to know before relying on the rhythm's answer, or why there is none.",
        lambda row: _without_folders(_rhythm_warnings(row), row),
    ),
    *_strengths("", "result", "control", " for the same pair as c"),
    *(
        _column(
            name,
            f"{each.title}{f', in {each.unit}' * bool(each.unit)}.",
            f"result.physiology.{name}",
        )
        for name, each in MEASURES.items()
    ),
    ResultColumn("physiology_notes", "Why measures are empty.", _physiology_notes),
)


def record_of(row: Row) -> dict[str, Value]:
    """The row's values by column name, with None for whatever is missing."""
    values = {column.name: column.value(row) for column in COLUMNS}
    return {name: None if _is_missing(value) else value for name, value in values.items()}


def write_rows(path: Path, rows: Iterable[Row]) -> None:
    """Write the table for programs, with no byte-order mark, and a copy of it for Excel."""
    header = [column.name for column in COLUMNS]
    lines = [record_of(row).values() for row in rows]
    write_csv(path, header, lines, for_excel=False)
    write_csv(excel_path(path), header, lines)


def excel_path(path: Path) -> Path:
    return path.with_stem(f"{path.stem}-excel")


def _is_missing(value: Value) -> bool:
    return value == "" or (isinstance(value, float) and math.isnan(value))
