"""What a cohort analyses: one preset, one usable length, and a stranger for each control."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from cdvec.model import sentences
from cdvec.model.presets import RAW
from cdvec.model.result import Names, Result
from cdvec.study.cohort.lengths import CommonLength, common_length, unequal_warnings
from cdvec.study.cohort.parts import Known, Part, cut_to, parts_of
from cdvec.study.model import Extent, Study


@dataclass(frozen=True, eq=False)
class Member:
    """A part as the cohort analyses it."""

    part: Part
    """With its inputs cut to the common length."""
    extent: Extent | None
    """Before that cut; None until it has been measured, or if it cannot join the cohort."""
    result: Result | None
    error: str
    is_too_short: bool


@dataclass(frozen=True, eq=False)
class Design:
    members: tuple[Member, ...]
    partners: dict[Member, Member]
    """Whose heart each member's breathing is paired with in the control."""
    lengths: tuple[CommonLength, ...]
    warnings: tuple[str, ...]
    known: Known


def design_of(study: Study) -> Design:
    """Follows from the study alone, and reads no file."""
    known = Known(study)
    parts = [part for entry in study.entries for part in parts_of(entry, study.settings)]
    errors, extents = _admitted(study, parts, known)

    lengths: dict[bool, CommonLength] = {}
    warnings: list[str] = []
    for is_whole in (True, False):
        alike = {part: each for part, each in extents.items() if (part.period is None) == is_whole}
        if len(alike) > 1 and study.equal_length:
            lengths[is_whole] = common_length(alike)
            warnings += lengths[is_whole].warnings
        elif len(alike) > 1:
            warnings += unequal_warnings(alike)

    def member(part: Part) -> Member:
        extent, length = extents.get(part), lengths.get(part.period is None)
        if extent is None:
            return Member(part, None, None, errors.get(part, ""), False)
        # A part that needs no cut keeps the window's inputs, so that the two share a result.
        if length and extent.segments > length.segments:
            part = cut_to(part, length.segments)
        result = known.result(part)
        error = "" if result else known.error(part, "cohort")
        is_too_short = length is not None and extent.segments < length.segments
        return Member(part, extent, result, error, is_too_short)

    members = tuple(map(member, parts))
    return Design(members, _partners(members), tuple(lengths.values()), tuple(warnings), known)


def control_key(own: Part, partner: Part) -> str:
    """Stands for a control's inputs: it goes stale when either person's marks or file change."""
    text = " ".join((own.inputs.key, partner.entry.recording_key, partner.inputs.key))
    return hashlib.sha256(text.encode()).hexdigest()[:24]


def _admitted(
    study: Study, parts: list[Part], known: Known
) -> tuple[dict[Part, str], dict[Part, Extent]]:
    """Why some parts cannot join the cohort, and the extents of those known to be able to."""
    errors, extents = {}, {}
    for part in parts:
        if problem := study.file_problem(part.entry):
            errors[part] = problem
        elif extent := known.extent(part):
            extents[part] = extent
        else:
            errors[part] = known.error(part, "extent")
    if extents:
        presets = Counter(extent.preset for extent in extents.values())
        preset = max(presets, key=lambda name: (presets[name], name != RAW.name))
        names = usual_names(each.names for each in extents.values() if each.preset == preset)
        for part, extent in list(extents.items()):
            if misfit := _misfit(extent, preset, names):
                errors[part] = misfit
                del extents[part]
    return errors, extents


def usual_names(names: Iterable[Names]) -> Names:
    counts = Counter(Names(each.x, each.y) for each in names)
    return max(counts, key=counts.__getitem__, default=Names(sentences.SHAPE, sentences.BREATHING))


def _misfit(extent: Extent, preset: str, names: Names) -> str:
    if extent.preset != preset:
        return (
            f"Its channels call for the {extent.preset} preset, and the other recordings' for "
            f"{preset}, which gives indices that do not compare. Check its channels, or choose "
            "one preset for all."
        )
    if (extent.names.x, extent.names.y) == (names.y, names.x):
        return (
            f"Its signals are the other way round: x is {names.y} here and {names.x} in the "
            "other recordings. Swap its two channels."
        )
    return ""


def _partners(members: Iterable[Member]) -> dict[Member, Member]:
    """The next other person in the study's order, so that a newcomer changes few controls."""
    rings = defaultdict(list)
    for member in members:
        if member.extent and not member.error and not member.is_too_short:
            rings[member.part.occasion].append(member)
    partners = {}
    for ring in rings.values():
        for index, member in enumerate(ring):
            following = ring[index + 1 :] + ring[:index]
            if partner := next((each for each in following if _are_strangers(member, each)), None):
                partners[member] = partner
    return partners


def _are_strangers(first: Member, second: Member) -> bool:
    one, other = first.part.entry, second.part.entry
    return one.person != other.person and one.recording_key != other.recording_key
