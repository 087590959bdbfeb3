"""Version 1 of the study file, key by key. Files in users' hands depend on every name here."""

from functools import partial
from pathlib import Path
from typing import Any, get_args

from cdvec.io.formats.choices import ImportChoices
from cdvec.model.marks import BeatEdits, Mark, Origin, Period
from cdvec.model.presets import preset_named
from cdvec.model.recipe import Recipe
from cdvec.model.result import EXCLUSION_TITLES, Caution, Direction, Names, Null, Result, Verdict
from cdvec.model.settings import Settings
from cdvec.study.kinds import (
    ARRAY,
    COUNT,
    FLAG,
    INTEGER,
    NUMBER,
    NUMBER_OR_NAN,
    SHARE,
    TEXT,
    Kind,
    MalformedError,
    mapping,
    one_of,
    optional,
    record,
    sequence,
)
from cdvec.study.model import Control, Entry, Extent, Outcome, Source
from cdvec.study.places import found_path, stored_path


def _whole_result(**fields: Any) -> Result:
    used, texts, lost = (
        fields.pop("settings"),
        fields.pop("warnings"),
        fields.pop("excluded_seconds"),
    )
    preset, codes = (
        preset_named(used["preset"]),
        {title: code for code, title in EXCLUSION_TITLES.items()},
    )
    for_x, for_y = preset.preparations("other", "other")
    result = Result(
        **fields,
        recipe=Recipe(**used, x_preparation=for_x, y_preparation=for_y),
        cautions=tuple(Caution("", text) for text in texts),
        excluded_seconds={codes.get(cause, cause): each for cause, each in lost.items()},
    )
    for key, each in result.directions.items():
        null = each.null
        is_null_whole = null is None or (len(null.low) == len(null.high) and len(null.c) > 0)
        if len(each.vector) < result.recipe.k2 or not is_null_whole:
            raise MalformedError("is cut short", key)
    return result


_SETTINGS = record(
    Settings,
    preset=optional(TEXT),
    segment_length=optional(COUNT),
    decimation=optional(COUNT),
    k1=optional(COUNT),
    k2=optional(COUNT),
    theiler_s=optional(NUMBER),
    downsampling=COUNT,
    surrogates=INTEGER,
    start_s=optional(NUMBER),
    duration_s=optional(NUMBER),
    segment_limit=optional(COUNT),
)
_CHOICES = record(
    ImportChoices,
    rate_hz=optional(NUMBER),
    sheet=optional(TEXT),
    encoding=optional(TEXT),
    separator=optional(TEXT),
    decimal_mark=optional(TEXT),
    header_row=optional(INTEGER),
    time_column=optional(INTEGER),
    time_unit=optional(TEXT),
    day_first=optional(FLAG),
    signal_columns=optional(sequence(INTEGER)),
)
_MARK = record(
    Mark,
    id=TEXT,
    start_s=NUMBER,
    end_s=NUMBER,
    reason=TEXT,
    origin=one_of(*get_args(Origin)),
)
_PERIOD = record(Period, id=TEXT, start_s=NUMBER, end_s=NUMBER, name=TEXT)
_BEAT_EDITS = record(BeatEdits, added=sequence(NUMBER), removed=sequence(NUMBER))

_NAMES = record(Names, x=TEXT, y=TEXT, x_unit=TEXT, y_unit=TEXT)
_USED_SETTINGS = record(
    dict,
    preset=TEXT,
    x=TEXT,
    y=TEXT,
    rate_hz=NUMBER,
    downsampling=COUNT,
    segment_length=COUNT,
    decimation=COUNT,
    k1=COUNT,
    k2=COUNT,
    theiler_s=NUMBER,
    surrogates=INTEGER,
    start_s=NUMBER,
    duration_s=NUMBER,
)
_DIRECTION = record(
    Direction,
    c=NUMBER,
    m=NUMBER_OR_NAN,
    p=optional(SHARE),
    vector=ARRAY,
    null=optional(record(Null, low=ARRAY, high=ARRAY, c=ARRAY)),
)
_RESULT = record(
    _whole_result,
    version=TEXT,
    engine=TEXT,
    device=TEXT,
    inputs_key=TEXT,
    settings=_USED_SETTINGS,
    names=_NAMES,
    segments=COUNT,
    usable_seconds=NUMBER,
    excluded_seconds=mapping(NUMBER),
    share_of_rows=SHARE,
    verdict=optional(one_of(*get_args(Verdict))),
    warnings=sequence(TEXT),
    y_to_x=_DIRECTION,
    x_to_y=_DIRECTION,
)
_EXTENT = record(Extent, segments=COUNT, usable_seconds=NUMBER, preset=TEXT, names=_NAMES)
_CONTROL = record(
    Control,
    segments=COUNT,
    c=record(dict, y_to_x=NUMBER, x_to_y=NUMBER),
    m=record(dict, y_to_x=NUMBER_OR_NAN, x_to_y=NUMBER_OR_NAN),
)
_OUTCOME = record(
    Outcome,
    recording_key=TEXT,
    inputs_key=TEXT,
    error=TEXT,
    extent=optional(_EXTENT),
    control=optional(_CONTROL),
    result=optional(_RESULT),
)


def contents_of(file: Path) -> Kind:
    """What follows the format's name and version. Paths are relative to `file`."""
    path = Kind(partial(stored_path, file), lambda stored: found_path(file, TEXT.read(stored)))
    source = record(
        Source, path=optional(path), example=optional(TEXT), checksum=TEXT, choices=_CHOICES
    )
    entry = record(
        Entry,
        id=TEXT,
        participant=TEXT,
        group=TEXT,
        reviewed=FLAG,
        sources=sequence(source),
        offset_s=optional(NUMBER),
        x=optional(TEXT),
        y=optional(TEXT),
        marks=sequence(_MARK),
        periods=sequence(_PERIOD),
        beat_edits=_BEAT_EDITS,
    )
    return record(
        dict,
        labels=mapping(TEXT),
        settings=_SETTINGS,
        equal_length=FLAG,
        recordings=sequence(entry),
        outcomes=mapping(mapping(_OUTCOME)),
    )
