"""Checks that apply to any two signals."""

import math
from collections.abc import Iterator

import numpy as np

from cdvec.analysis.cautions.evidence import Evidence
from cdvec.method.neighbours import ADJACENT_LIMIT, adjacent_share
from cdvec.method.outliers import wild_warning, wildest
from cdvec.model import spans, wording
from cdvec.model.arrays import Floats
from cdvec.model.marks import spans_of
from cdvec.model.recording import Channel
from cdvec.model.result import Caution, Exclusion
from cdvec.model.roles import label_of
from cdvec.signals.artefacts import suggest_marks
from cdvec.signals.artefacts.frames import visible
from cdvec.signals.grid import Grid

LEAST_USABLE_SHARE = 2 / 3
MOST_UNMARKED_SHARE = 0.01
LONGEST_UNMARKED_S = 5.0
# Ranks at their extremes have three times their mean power, so a movement that shakes both
# sensors can add up to three times its share of the time to the likeness.
MOST_FAKED = 3
# A signal is clipped if samples pile up at a limit in this share of windows of this length.
CLIPPED_SHARE = 0.2
CLIPPING_WINDOW_S = 5.0
MOST_WINDOWS = 400
PILE_UP = 5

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
    for channel in _waveforms(evidence):
        if share := clipped_share(channel, evidence.plan.inputs.marked):
            text = (
                f"“{label_of(channel)}” is clipped: its peaks or troughs are cut off, "
                f"{percent(share)} of the time, which distorts the indices. Compare them with "
                "care, and record with less gain if you can."
            )
            # Clipping counts only if it is routine, so it shows from the start.
            yield Caution("clipping", text, "check", channel.start_s)


def wild_values(evidence: Evidence) -> Iterator[Caution]:
    for channel in _waveforms(evidence):
        grid = Grid.of(channel)
        hidden = grid.touched_by(evidence.plan.inputs.marked)
        values = visible(channel.samples, hidden, 0, grid.count)
        if (place := wildest(values)) is not None:
            time_s = grid.start_s + place / grid.rate_hz
            text = wild_warning(label_of(channel), values[place], wording.clock(time_s))
            yield Caution("wild_values", text, "headline", time_s)


def unmarked_artefacts(evidence: Evidence) -> Iterator[Caution]:
    found = spans_of(suggest_marks(evidence.pair, evidence.plan.inputs.marked, evidence.progress))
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


def _waveforms(evidence: Evidence) -> list[Channel]:
    """The channels that are sampled signals, and not one value a beat."""
    return [each for each in (evidence.pair.x, evidence.pair.y) if each.per_beat is None]


def _weakest_claim(evidence: Evidence) -> float:
    """How far above chance the least clear of the claimed directions lies."""
    directions = evidence.coupling.directions.values() if evidence.coupling else ()
    margins = (
        (each.c if each.null.likeness is None else each.null.likeness) - float(each.null.c.mean())
        for each in directions
        if each.null and each.reason in ("accepted", "undirected")
    )
    return min(margins, default=math.inf)


def clipped_share(channel: Channel, marked: Floats) -> float:
    """The share of samples at a limit that the signal keeps running into, or else 0."""
    hidden, count = Grid.of(channel).touched_by(marked), channel.sample_count
    width = max(round(CLIPPING_WINDOW_S * channel.rate_hz), 1)
    starts = range(0, count, width * math.ceil(count / width / MOST_WINDOWS))
    windows = np.array([visible(channel.samples, hidden, at, at + width) for at in starts])
    windows = windows[np.isfinite(windows).any(axis=1)]
    if len(windows) == 0:
        return 0.0
    return (_piled_at_top(windows) + _piled_at_top(-windows)) / np.isfinite(windows).sum()


def _piled_at_top(windows: Floats) -> int:
    """How many samples pile up at the level that is most often a window's highest."""
    tops = np.nanmax(windows, axis=1)
    levels, counts = np.unique(tops, return_counts=True)
    limit = levels[counts.argmax()]
    reaching = windows[tops == limit]
    next_level = np.max(reaching, where=reaching < limit, initial=-np.inf)
    piled, below = (int(np.sum(reaching == level)) for level in (limit, next_level))
    is_routine = len(reaching) > max(CLIPPED_SHARE * len(windows), 2)
    return piled if is_routine and piled > PILE_UP * max(below, 1) else 0


def percent(share: float) -> str:
    return f"{100 * share:.{0 if share >= 0.01 else 1}f} %"
