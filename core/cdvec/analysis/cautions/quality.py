"""Checks that apply to any two signals."""

import math
from collections.abc import Iterator

import numpy as np

from cdvec.analysis.cautions.evidence import Evidence
from cdvec.method.neighbours import ADJACENT_LIMIT, adjacent_share
from cdvec.method.outliers import wild_warning
from cdvec.model import spans, wording
from cdvec.model.result import Caution, Exclusion
from cdvec.model.roles import label_of

LEAST_USABLE_SHARE = 2 / 3
MOST_UNMARKED_SHARE = 0.01
LONGEST_UNMARKED_S = 5.0
# Ranks at their extremes have three times their mean power, so a movement that shakes both
# sensors can add up to three times its share of the time to the likeness.
MOST_FAKED = 3

_LOSSES: dict[Exclusion, tuple[str, str]] = {
    "missing": ("data are missing", "choose a more complete stretch"),
    "marked": ("it is marked", "choose a cleaner stretch"),
    "implausible": ("its heart periods are implausible", "check and correct the beats"),
    "slivers": ("the clean pieces are shorter than a segment", "lower L"),
}


def close_neighbours(evidence: Evidence) -> Iterator[str]:
    plan = evidence.plan
    if evidence.recipe.theiler_samples >= plan.preset.decimation:
        return
    segments = evidence.prepared.segments(evidence.recipe.segment_length)
    shares = {
        label_of(channel): adjacent_share(
            series, plan.starts, plan.preset.decimation, evidence.engine, evidence.progress
        )
        for channel, series in ((plan.pair.x, segments.x), (plan.pair.y, segments.y))
    }
    worst = max(shares, key=shares.__getitem__)
    if shares[worst] > ADJACENT_LIMIT:
        yield (
            f"In “{worst}”, {percent(shares[worst])} of segments are most like their own "
            "neighbour in time, which can fake coupling. Set a Theiler window, lower L or raise "
            "the decimation."
        )


def little_usable(evidence: Evidence) -> Iterator[str]:
    plan = evidence.plan
    lost = {cause: each for cause, each in plan.excluded_seconds.items() if cause in _LOSSES}
    usable_s = plan.usable_seconds + plan.excluded_seconds.get("equalised", 0)
    if lost and usable_s < LEAST_USABLE_SHARE * plan.grid.duration_s:
        reason, remedy = _LOSSES[max(lost, key=lost.__getitem__)]
        yield (
            f"Only {percent(usable_s / plan.grid.duration_s)} of the stretch is usable, mostly "
            f"because {reason}. What is left may not be typical: {remedy}, and compare it with "
            "other results only at equal usable length."
        )


def clipping(evidence: Evidence) -> Iterator[Caution]:
    for channel, share in evidence.stretch.clipped_shares.items():
        if share:
            text = (
                f"“{label_of(channel)}” is clipped: its peaks or troughs are cut off, "
                f"{percent(share)} of the time, which distorts the indices. Compare them with "
                "care, and record with less gain if you can."
            )
            # Clipping counts only if it is routine, so it shows from the start.
            yield Caution("clipping", text, "check", channel.start_s)


def wild_values(evidence: Evidence) -> Iterator[Caution]:
    for channel, (time_s, value) in evidence.stretch.wild_values.items():
        text = wild_warning(label_of(channel), value, wording.clock(time_s))
        yield Caution("wild_values", text, "headline", time_s)


def unmarked_artefacts(evidence: Evidence) -> Iterator[Caution]:
    found = evidence.stretch.artefacts
    found = found[spans.overlapping(found, evidence.analysed)]
    seconds = spans.total(found)
    lengths = found[:, 1] - found[:, 0]
    is_much = seconds > MOST_UNMARKED_SHARE * evidence.plan.usable_seconds
    if is_much or (lengths > LONGEST_UNMARKED_S).any():
        longest = found[np.argmax(lengths), 0]
        which = "at" if len(found) == 1 else "the longest at"
        text = (
            f"{wording.counted(len(found), 'likely artefact is', 'likely artefacts are')} not "
            f"marked ({wording.duration(seconds)}, {which} {wording.clock(longest)}), and "
            "artefacts can fake or hide coupling. Review the suggested marks and analyse again."
        )
        could_fake = _weakest_claim(evidence) < MOST_FAKED * seconds / evidence.plan.usable_seconds
        yield Caution("artefacts", text, "headline" if could_fake else "check", float(longest))


def _weakest_claim(evidence: Evidence) -> float:
    """How far above chance the least clear of the claimed directions lies."""
    directions = evidence.coupling.directions.values() if evidence.coupling else ()
    margins = (
        (each.c if each.null.likeness is None else each.null.likeness) - float(each.null.c.mean())
        for each in directions
        if each.null and each.reason in ("accepted", "undirected")
    )
    return min(margins, default=math.inf)


def percent(share: float) -> str:
    return f"{100 * share:.{0 if share >= 0.01 else 1}f} %"
