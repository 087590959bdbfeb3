"""The usable length at which a cohort's c is found, and what to say about it."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import median

from cdvec.analysis.over_time.periods import common_segments
from cdvec.model import wording
from cdvec.study.outcomes import Extent
from cdvec.study.parts import Part

# Lengths within this share of each other deserve no warning.
NEARLY_EQUAL = 0.9
MOST_NAMED = 5


@dataclass(frozen=True)
class CommonLength:
    """The length shared by all whole recordings, or that shared by all periods."""

    noun: str
    """"recording" or "period"."""
    segments: int
    usable_seconds: float
    left_out_seconds: float
    available_seconds: float
    warnings: tuple[str, ...]

    @property
    def sentence(self) -> str:
        lost = "nothing"
        if self.left_out_seconds:
            share = self.left_out_seconds / self.available_seconds
            lost = f"{wording.duration(self.left_out_seconds)} in all ({share * 100:.2g} %)"
        return (
            f"c is from each {self.noun}'s first {wording.duration(self.usable_seconds)} of "
            f"usable data ({self.segments} segments), which leaves out {lost}."
        )


def common_length(extents: Mapping[Part, Extent]) -> CommonLength:
    """Choose the common length of these parts, and warn of those that are unusually short."""
    by_occasion = defaultdict(list)
    for part, extent in extents.items():
        by_occasion[part.occasion].append(extent.segments)
    counts = by_occasion.values()
    # Release 1 let any short period cut the others, and its results stay valid at that length.
    is_release_1 = all(extent.revision == 1 for extent in extents.values())
    segments = common_segments(counts, fewest=0) if is_release_1 else common_segments(counts)
    kept = {part: extent for part, extent in extents.items() if extent.segments >= segments}
    shortest = min(kept, key=lambda part: kept[part].segments)
    common, noun = kept[shortest], _noun(shortest)
    warnings = []
    if short := [part for part in extents if part not in kept]:
        warnings.append(
            f"Far shorter than the other {noun}s, so that c does not compare with theirs: "
            f"{_listed(short, extents)}."
        )
    others = [extent for part, extent in kept.items() if part is not shortest]
    if others and segments < NEARLY_EQUAL * median(each.segments for each in others):
        usual = wording.duration(median(each.usable_seconds for each in others))
        warnings.append(
            f"{shortest.title} has only {wording.duration(common.usable_seconds)} of usable data, "
            f"and so shortens the data for c in the other {noun}s from a median of {usual}."
        )
    return CommonLength(
        noun,
        segments,
        common.usable_seconds,
        sum(each.usable_seconds * (1 - segments / each.segments) for each in kept.values()),
        sum(each.usable_seconds for each in kept.values()),
        tuple(warnings),
    )


def unequal_warnings(extents: Mapping[Part, Extent]) -> tuple[str, ...]:
    """Warn of differing lengths, for a study that is not cut to one length."""
    shortest, *_, longest = sorted(extents, key=lambda part: extents[part].segments)
    if extents[shortest].segments >= NEARLY_EQUAL * extents[longest].segments:
        return ()
    return (
        f"Usable lengths differ, from {_listed([shortest], extents)} to "
        f"{_listed([longest], extents)}. c grows with length, so a difference in c between "
        f"{_noun(shortest)}s may come from that alone.",
    )


def _noun(part: Part) -> str:
    return "period" if part.period else "recording"


def _listed(parts: list[Part], extents: Mapping[Part, Extent]) -> str:
    named = [
        f"{part.title} with {wording.duration(extents[part].usable_seconds)}"
        for part in parts[:MOST_NAMED]
    ]
    rest = len(parts) - len(named)
    return ", ".join(named) + (f" and {rest} more" if rest else "")
