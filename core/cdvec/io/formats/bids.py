"""BIDS physiological recordings: a table without headings, described by JSON sidecars."""

import csv
import io
import json
import math
from contextlib import closing
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from cdvec.io.formats import limits
from cdvec.io.formats.base import Format
from cdvec.io.formats.choices import ImportChoices
from cdvec.io.formats.tables import body, channels, decoding, dialect, headings, time_column
from cdvec.io.formats.tables.layout import TableLayout
from cdvec.model import wording
from cdvec.model.errors import CdvecError, RateNeededError
from cdvec.model.progress import Progress
from cdvec.model.recording import Annotation, OwnClock, Recording

_SUFFIXES = ("physio", "stim")
_MAX_SIDECAR_BYTES = 8 * 2**20
_LEVELS = 4
"""The data type's folder, the session's, the subject's and the data set's."""


def _recognises(path: Path, head: bytes) -> bool:
    """Whether this is a table with a BIDS sidecar. Without one, it is read as any other table."""
    if not path.name.lower().endswith((".tsv.gz", ".tsv")) or not decoding.opening_text(head):
        return False
    if _stem(path).lower().endswith(_SUFFIXES):
        return bool(_sidecars(path))
    own = path.with_name(f"{_stem(path)}.json")
    return own.is_file() and all(key in _text(own) for key in ('"SamplingFrequency"', '"Columns"'))


def _read(path: Path, choices: ImportChoices, progress: Progress) -> Recording:
    sidecars = _sidecars(path)
    facts = {key: value for sidecar in sidecars for key, value in _facts(sidecar).items()}
    rate = _number(facts.get("SamplingFrequency")) or choices.rate_hz
    if rate is None:
        raise RateNeededError
    with closing(decoding.blocks(path, choices.encoding, progress)) as blocks:
        text = next(blocks, "")
        table = body.read_body(chain([text], blocks), _layout(text, facts))
    signals = [c for c in table.columns if not c.is_text and not headings.is_time(c.name)]
    labels = [column for column in table.columns if column.is_text]
    recording = channels.recording_of(table, signals, labels, time_column.untimed(table, rate))
    start_s = _number(facts.get("StartTime"))
    return replace(
        recording,
        annotations=recording.annotations + _events(path, start_s or 0.0),
        files=tuple(sidecars),
        own_clock=None if start_s is None else OwnClock("BIDS StartTime", start_s),
    )


def _stem(path: Path) -> str:
    return path.name[: path.name.lower().rindex(".tsv")]


def _sidecars(path: Path) -> list[Path]:
    """The JSON files that describe the table, from the most general to its own.

    In BIDS, a sidecar applies to every table whose name has all the parts of its own.
    """
    parts = _stem(path).split("_")
    folders = [path.parent]
    for folder in path.parents[1:_LEVELS]:
        if (folders[-1] / "dataset_description.json").exists():
            break
        is_inside = any(f.name.startswith(("sub-", "ses-")) for f in (folder, folders[-1]))
        if is_inside or (folder / "dataset_description.json").exists():
            folders.append(folder)
    found = []
    for folder in reversed(folders):
        named = [(file.stem.split("_"), file) for file in folder.glob("*.json") if file.is_file()]
        fitting = [(len(own), f) for own, f in named if own[-1] == parts[-1] and {*own} <= {*parts}]
        found += [file for _, file in sorted(fitting)]
    return found


def _text(file: Path) -> str:
    with file.open("rb") as stream:
        content = stream.read(_MAX_SIDECAR_BYTES)
    return decoding.opening_text(content) or ""


def _facts(sidecar: Path) -> dict[str, Any]:
    try:
        facts = json.loads(_text(sidecar))
    except ValueError as error:
        raise CdvecError(
            f"“{sidecar.name}”, which gives the rate and the column names, is not valid JSON "
            f"({error}). Correct it."
        ) from error
    return facts if isinstance(facts, dict) else {}


def _number(value: object) -> float | None:
    try:
        number = float(str(value))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def _layout(text: str, facts: dict[str, Any]) -> TableLayout:
    lines = [line for line in text.split("\n", 50)[:50] if line.strip()]
    separator = dialect.find_separator(lines)
    width = max(
        (len(row) for row in dialect.split([x.rstrip() for x in lines], separator)), default=0
    )
    listed = facts.get("Columns")
    names = [str(name) for name in listed] if isinstance(listed, list) else [""] * width
    if width and len(names) != width:
        raise CdvecError(
            f"The JSON sidecar names {wording.counted(len(names), 'column')}, but the table has "
            f"{width}. Correct “Columns” in the sidecar."
        )
    limits.check_channels(width)
    described = (facts.get(name) for name in names)
    units = (str(about.get("Units", "")) if isinstance(about, dict) else "" for about in described)
    return TableLayout(separator, tuple(names), tuple(units), decimal_mark=".")


def _events(path: Path, start_s: float) -> tuple[Annotation, ...]:
    """The task's events. Their onsets count from the scan, and the table starts at `start_s`."""
    parts = [part for part in _stem(path).split("_")[:-1] if not part.startswith("recording-")]
    file = path.with_name("_".join([*parts, "events.tsv"]))
    if not file.is_file():
        return ()
    rows = csv.DictReader(io.StringIO(_text(file), None), delimiter="\t", quoting=csv.QUOTE_NONE)
    return tuple(
        Annotation(
            onset - start_s,
            max(_number(row.get("duration")) or 0.0, 0.0),
            row.get("trial_type") or "event",
        )
        for row in rows
        if (onset := _number(row.get("onset"))) is not None
    )


def _companions(path: Path) -> list[Path]:
    return list(path.parent.glob("*_events.tsv"))


FORMAT = Format(
    "BIDS physio", (".tsv.gz",), _recognises, _read, precedence=10, companions=_companions
)
