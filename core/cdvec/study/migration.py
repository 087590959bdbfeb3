"""Reading a study of format 1, which release 1 wrote.

Its recordings and settings need no change. Its results lack a recipe, so release 1's filters and
thresholds are written out here: today's presets may differ.
"""

import math
from dataclasses import replace
from itertools import product
from typing import Any

from cdvec.model import sentences, wording
from cdvec.model.recording import Channel
from cdvec.model.result import DIRECTIONS
from cdvec.model.roles import role_of
from cdvec.study.model import Study
from cdvec.study.outcomes import RESULT_KINDS, WHOLE
from cdvec.study.parts import parts_of
from cdvec.study.schema import MalformedError

JsonObject = dict[str, Any]

# The high-pass and low-pass cut-offs in hertz, for the heart and then for breathing.
_CUT_OFFS = {
    "waveform": ((0.5, None), (0.05, 2.0)),
    "heart-period": ((0.05, None), (0.05, None)),
    "paper": ((None, None), (None, None)),
    "raw": ((None, None), (None, None)),
}
_FILTER_ORDER = 2
_THRESHOLDS = {
    "significance_level": 0.05,
    "least_share_of_other": 0.2,
    "synchronised_m": 0.7,
    "widening": 1.07,
    "shortest_period_s": 0.22,
    "longest_period_s": 2.5,
}
_RETIMED_ENDINGS = (".csv", ".tsv", ".txt", ".gz", ".json", ".log", ".xlsx")
_EXCLUSIONS = {
    "Missing data": "missing",
    "Marked": "marked",
    "No plausible heart period": "implausible",
    "Too short for a segment": "slivers",
    "Beyond the equal length": "equalised",
}


def as_format_2(document: JsonObject) -> JsonObject:
    """Rearrange a format 1 file's JSON values as format 2 has them."""
    outcomes: dict[str, dict[str, JsonObject]] = {}
    place = ["outcomes"]
    try:
        for entry_id, by_scope in document["outcomes"].items():
            for scope, old in by_scope.items():
                place[1:] = entry_id, scope
                kind, _, part_id = scope.partition("/")
                kind = "analysis" if kind in ("whole", "period") else kind
                of_part = outcomes.setdefault(entry_id, {}).setdefault(part_id or WHOLE, {})
                of_part[kind] = old | {"value": _value(old)}
    except (LookupError, TypeError, AttributeError) as error:
        raise MalformedError("is not valid", *place) from error
    return document | {"outcomes": outcomes}


def with_format_2_keys(study: Study) -> Study:
    """Give results the key of their inputs before equal length cut them or lowered their k2."""
    for part in (part for entry in study.entries for part in parts_of(entry, study.settings)):
        outcomes, asked = study.outcomes_of(*part.place).copy(), part.inputs.settings
        for kind in RESULT_KINDS:
            outcome = outcomes.get(kind)
            if outcome is None or (result := outcome.value) is None:
                continue
            limits = asked.segment_limit, result.segments
            k2s = asked.k2, result.recipe.k2 if kind == "analysis" and part.period else asked.k2
            cuts = (
                part.inputs.with_settings(segment_limit=n, k2=k) for n, k in product(limits, k2s)
            )
            if any(each.key == result.inputs_key for each in cuts):
                outcomes[kind] = replace(outcome, inputs_key=part.inputs.key)
        if outcomes:
            study = study.with_outcomes(*part.place, **outcomes)
    return study


def clock_notice(study: Study) -> str:
    """Ask for a look at what was drawn on files whose times release 1 may have got wrong."""
    count = sum(
        bool(entry.marks or entry.periods or entry.beat_edits.count)
        and any(source.name.lower().endswith(_RETIMED_ENDINGS) for source in entry.sources)
        for entry in study.entries
    )
    if not count:
        return ""
    return (
        "This study is from cdvec 1.0, which got the times wrong in BIDS pairs, Polar straps' "
        "files, scanner logs and lists of beat intervals. Marks, periods and beat edits keep "
        f"their times, so if it has such files ({wording.counted(count, 'recording')} may), check "
        "that they still lie where you meant them."
    )


def _value(old: JsonObject) -> JsonObject | None:
    if result := old["result"]:
        return _result(result)
    if extent := old["extent"]:
        return {**extent, "names": _names(extent["names"], extent["preset"]), "revision": 1}
    if control := old["control"]:
        c, m = control["c"], control["m"]
        by_direction = {key: _nan_for_none(m[key]) for key in DIRECTIONS}
        return {**control, "c": {key: c[key] for key in DIRECTIONS}, "m": by_direction}
    return None


def _result(old: JsonObject) -> JsonObject:
    used, roles = old["settings"], _roles(old)
    # Release 1 took x for the heart, unless the names showed that the two were reversed.
    is_reversed = roles in (("breathing", "ecg"), ("breathing", "other"), ("other", "ecg"))
    heart, partner = "yx" if is_reversed else "xy"
    preparations = {
        f"{side}_preparation": {
            "role": roles["xy".index(side)],
            "quantity": "samples",
            "band": {"high_pass_hz": high_pass, "low_pass_hz": low_pass, "order": _FILTER_ORDER},
            "is_detrended": False,
        }
        for side, (high_pass, low_pass) in zip(
            (heart, partner), _CUT_OFFS[used["preset"]], strict=True
        )
    }
    names = _names(old["names"], used["preset"])
    if used["preset"] == "heart-period":
        preparations[f"{heart}_preparation"] |= {"role": "ecg", "quantity": "heart_period"}
        names[heart] = sentences.RHYTHM
    return {
        **old,
        **{key: old[key] | {"m": _nan_for_none(old[key]["m"])} for key in DIRECTIONS},
        "recipe": used | preparations | {"thresholds": _THRESHOLDS, "revision": 1},
        "names": names,
        "cautions": [
            {"code": "format-1", "text": text, "rank": "check"} for text in old["warnings"]
        ],
        "excluded_seconds": {_EXCLUSIONS[why]: s for why, s in old["excluded_seconds"].items()},
    }


def _roles(result: JsonObject) -> tuple[str, ...]:
    """Work out what release 1 took x and y for: "ecg", "breathing" or "other"."""
    names, used = result["names"], result["settings"]
    if _is_ecg_and_breathing(names):
        return tuple("ecg" if names[side] == "Heart" else "breathing" for side in "xy")
    channels = (Channel.from_samples(used[side], [0, 0], 1, names[f"{side}_unit"]) for side in "xy")
    return tuple(
        role if role in ("ecg", "breathing") else "other" for role in map(role_of, channels)
    )


def _names(old: JsonObject, preset: str) -> JsonObject:
    """Release 1 said "Heart" for both the rhythm and the ECG's shape."""
    if not _is_ecg_and_breathing(old):
        return dict(old)
    heart = sentences.RHYTHM if preset == "heart-period" else sentences.SHAPE
    return old | {side: heart if old[side] == "Heart" else sentences.BREATHING for side in "xy"}


def _is_ecg_and_breathing(names: JsonObject) -> bool:
    return {names["x"], names["y"]} == {"Heart", "Breathing"}


def _nan_for_none(value: object) -> object:
    return math.nan if value is None else value
