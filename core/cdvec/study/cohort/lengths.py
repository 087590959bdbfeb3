"""The usable length at which a cohort is compared, since c grows with length."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import median

from cdvec.model import wording
from cdvec.study.cohort.parts import Part
from cdvec.study.model import Extent

# A part below this share of the usual length is set aside, and shortens nobody.
LEAST_SHARE = 0.5
# Lengths within this share of each other deserve no warning.
NEARLY_EQUAL = 0.9
MOST_NAMED = 5


@dataclass(frozen=True)
class CommonLength:
    """One for the whole recordings, and one for all periods, so that those compare too."""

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
            f"{self.noun.capitalize()}s are compared on their first "
            f"{wording.duration(self.usable_seconds)} of usable data ({self.segments} segments), "
            f"which leaves out {lost}."
        )


def common_length(extents: Mapping[Part, Extent]) -> CommonLength:
    """The length of the shortest part that has at least half the usual length."""
    least = LEAST_SHARE * _usual_segments(extents)
    kept = {part: extent for part, extent in extents.items() if extent.segments >= least}
    shortest = min(kept, key=lambda part: kept[part].segments)
    common, noun = kept[shortest], _noun(shortest)
    warnings = []
    if short := [part for part in extents if part not in kept]:
        warnings.append(
            "Left out of the comparisons, as shorter than half the usual usable length: "
            f"{_listed(short, extents)}. A shorter duration for all would even that out."
        )
    others = [extent for part, extent in kept.items() if part is not shortest]
    if others and common.segments < NEARLY_EQUAL * median(each.segments for each in others):
        usual = wording.duration(median(each.usable_seconds for each in others))
        warnings.append(
            f"{shortest.title} has only {wording.duration(common.usable_seconds)} of usable data, "
            f"and so shortens the other {noun}s from a median of {usual}. Remove it to use more."
        )
    return CommonLength(
        noun,
        common.segments,
        common.usable_seconds,
        sum(seconds_beyond(each, common.segments) for each in kept.values()),
        sum(each.usable_seconds for each in kept.values()),
        tuple(warnings),
    )


def seconds_beyond(extent: Extent, segments: int) -> float:
    """About how much usable time follows the first so many segments."""
    return extent.usable_seconds * max(1 - segments / extent.segments, 0)


def unequal_warnings(extents: Mapping[Part, Extent]) -> tuple[str, ...]:
    """What to say when the user has turned equal length off."""
    shortest, *_, longest = sorted(extents, key=lambda part: extents[part].segments)
    if extents[shortest].segments >= NEARLY_EQUAL * extents[longest].segments:
        return ()
    return (
        f"Usable lengths differ, from {_listed([shortest], extents)} to "
        f"{_listed([longest], extents)}. c grows with length, so a difference between "
        f"{_noun(shortest)}s may come from that alone.",
    )


def _usual_segments(extents: Mapping[Part, Extent]) -> float:
    """The median; for periods that of the shortest kind, which is short by design."""
    by_occasion = defaultdict(list)
    for part, extent in extents.items():
        by_occasion[part.occasion].append(extent.segments)
    most = max(map(len, by_occasion.values()))
    return min(median(each) for each in by_occasion.values() if 2 * len(each) >= most)


def _noun(part: Part) -> str:
    return "period" if part.period else "recording"


def _listed(parts: list[Part], extents: Mapping[Part, Extent]) -> str:
    named = [
        f"{part.title} with {wording.duration(extents[part].usable_seconds)}"
        for part in parts[:MOST_NAMED]
    ]
    rest = len(parts) - len(named)
    return ", ".join(named) + (f" and {rest} more" if rest else "")
