"""What a cohort analyses: one preset, one usable length, and a stranger for each control."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from cdvec.model import sentences
from cdvec.model.presets import HEART_PERIOD, RAW
from cdvec.model.result import Names, Result
from cdvec.study.cohort.lengths import CommonLength, common_length, unequal_warnings
from cdvec.study.current import current_extent, current_results, if_current, is_older
from cdvec.study.model import Study
from cdvec.study.outcomes import Control, Extent, Outcome
from cdvec.study.parts import Part, cut_to, parts_of

# Unlike channels' own names, these say what a signal is, so two of them are never the same thing.
_KNOWN_SIGNALS = {sentences.RHYTHM, sentences.SHAPE, sentences.BREATHING, sentences.SYSTOLIC}


@dataclass(frozen=True, eq=False)
class Member:
    """A part as the cohort analyses it."""

    part: Part
    cut: Part
    """The part with its c limited to the common length."""
    extent: Extent | None = None
    """Before that cut. None until it has been measured, or if it cannot join the cohort."""
    result: Result | None = None
    """From today's inputs, but perhaps at another length or by an older method."""
    error: str = ""
    is_too_short: bool = False

    @property
    def is_at_length(self) -> bool:
        """Whether the result's c is from as many segments as the cohort wants of this part."""
        if self.result is None or self.extent is None:
            return False
        limit = self.cut.inputs.settings.segment_limit or self.extent.segments
        return self.result.segments == min(limit, self.extent.segments)

    @property
    def is_done(self) -> bool:
        return self.result is not None and self.is_at_length and not is_older(self.result)

    @property
    def is_done_exactly(self) -> bool:
        return self.is_done and self.result is not None and not self.result.is_quick


@dataclass(frozen=True, eq=False)
class Design:
    members: tuple[Member, ...]
    partners: dict[Member, Member]
    """Whose heart each member's breathing is paired with in the control."""
    controls: dict[Member, Outcome[Control]]
    """For each member with a partner, the current outcome or an empty one."""
    lengths: tuple[CommonLength, ...]
    warnings: tuple[str, ...]


def design_of(study: Study) -> Design:
    """Work out what the cohort needs and what it already has, without reading any file."""
    parts = [part for entry in study.entries for part in parts_of(entry, study.settings)]
    errors, extents = _admitted(study, parts)

    # The default answer on rhythm is never cut, whether it comes with a shape or alone.
    is_rhythm = study.settings.preset is None and any(
        extent.preset == HEART_PERIOD.name for extent in extents.values()
    )
    lengths: dict[bool, CommonLength] = {}
    warnings: list[str] = []
    for is_whole in (True, False):
        alike = {part: each for part, each in extents.items() if (part.period is None) == is_whole}
        if len(alike) > 1 and study.equal_length and not is_rhythm:
            lengths[is_whole] = common_length(alike)
            warnings += lengths[is_whole].warnings
        elif len(alike) > 1:
            warnings += unequal_warnings(alike)

    members = tuple(
        Member(part, part, error=errors[part])
        if errors.get(part)
        else _member(study, part, extents.get(part), lengths.get(part.period is None))
        for part in parts
    )
    partners = _partners(members)
    controls = {
        own: if_current(
            study.outcomes_of(*own.part.place).get("control"),
            own.part,
            control_key(own.cut, other.cut),
        )
        for own, other in partners.items()
    }
    return Design(members, partners, controls, tuple(lengths.values()), tuple(warnings))


def control_key(own: Part, partner: Part) -> str:
    """Digest a control's inputs, so that it goes stale when either person's inputs change."""
    text = " ".join((own.inputs.key, partner.entry.recording_key, partner.inputs.key))
    return hashlib.sha256(text.encode()).hexdigest()[:24]


def _member(study: Study, part: Part, extent: Extent | None, length: CommonLength | None) -> Member:
    member = Member(part, part, extent)
    if extent and length and extent.segments > length.segments:
        member = replace(member, cut=cut_to(part, length.segments))
    elif extent and length:
        member = replace(member, is_too_short=extent.segments < length.segments)
    options = {each: replace(member, result=each) for each in current_results(study, part)}
    chosen = min(
        options,
        key=lambda each: (is_older(each), not options[each].is_at_length, each.is_quick),
        default=None,
    )
    best = options[chosen] if chosen else member
    error = if_current(study.outcomes_of(*part.place).get("cohort"), part).error
    return replace(member, error=error) if error and not best.is_done else best


def _admitted(study: Study, parts: list[Part]) -> tuple[dict[Part, str], dict[Part, Extent]]:
    """Find why some parts cannot join the cohort, and the extents of those that can."""
    errors, extents = {}, {}
    for part in parts:
        if problem := study.file_problem(part.entry) or part.error:
            errors[part] = problem
        elif extent := current_extent(study, part):
            extents[part] = extent
        else:
            errors[part] = if_current(study.outcomes_of(*part.place).get("extent"), part).error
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
    """Find the commonest names of the signals, without their units."""
    counts = Counter(replace(each, x_unit="", y_unit="") for each in names)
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
    own = extent.names
    if any(a != b and {a, b} <= _KNOWN_SIGNALS for a, b in ((own.x, names.x), (own.y, names.y))):
        return (
            f"It pairs {own.x} with {own.y}, and the other recordings pair {names.x} with "
            f"{names.y}. Choose the same signals for all."
        )
    if bool(own.given) != bool(names.given):
        return (
            f"It allows for {own.given or 'no third signal'}, and the other recordings for "
            f"{names.given or 'no third signal'}. Choose the same signals for all."
        )
    return ""


def _partners(members: Iterable[Member]) -> dict[Member, Member]:
    """Pair each member with the next other person, so that a newcomer changes few controls.

    A very short member gets a partner but is nobody's, since it would shorten their control.
    """
    rings = defaultdict(list)
    for member in members:
        if member.extent and not member.error:
            rings[member.part.occasion].append(member)
    partners = {}
    for ring in rings.values():
        for index, member in enumerate(ring):
            following = ring[index + 1 :] + ring[:index]
            if partner := next((each for each in following if _can_pair(member, each)), None):
                partners[member] = partner
    return partners


def _can_pair(first: Member, second: Member) -> bool:
    one, other = first.part.entry, second.part.entry
    is_stranger = one.person != other.person and one.recording_key != other.recording_key
    return is_stranger and not second.is_too_short
