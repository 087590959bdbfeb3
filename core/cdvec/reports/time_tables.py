"""The tables that account for a recording's time: what was analysed, and what was marked."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from cdvec.model import spans, wording
from cdvec.model.marks import Mark, spans_of
from cdvec.model.recording import Recording
from cdvec.model.result import EXCLUSION_TITLES, Result
from cdvec.reports.content import Column, Table, number

MOST_MARKS = 1000
MOST_REASONS = 12
# Less than this would be printed as 0.0.
LEAST_SHOWN_S = 0.05


def time_account(result: Result, recording: Recording) -> Table:
    """Every second of the recording once, in a column for each answer."""
    whole_s = recording.end_s - min(channel.start_s for channel in recording.channels)
    answers = result.answers
    parts = {"Analysed": [answer.usable_seconds for answer in answers]}
    for cause, title in EXCLUSION_TITLES.items():
        lost = [answer.excluded_seconds.get(cause, 0.0) for answer in answers]
        parts[f"Left out: {title.lower()}"] = lost
    outside = [max(whole_s - answer.recipe.duration_s, 0) for answer in answers]
    # A stretch is a whole number of samples, and the rest of the last one lies outside it.
    if any(s * each.recipe.rate_hz > 1 for s, each in zip(outside, answers, strict=True)):
        parts["Outside the stretch"] = outside
    else:
        parts[f"Left out: {EXCLUSION_TITLES['slivers'].lower()}"] = [
            rest + answer.excluded_seconds.get("slivers", 0.0)
            for rest, answer in zip(outside, answers, strict=True)
        ]
    parts["The whole recording"] = [whole_s] * len(answers)
    start, end = map(wording.clock, _stretch(result))
    titles = ("Rhythm (s)", "ECG shape (s)") if result.rhythm else ("Time (s)",)
    return Table(
        f"The recording's time. The stretch to analyse runs from {start} to {end}. Time with two "
        "causes counts once, under the first.",
        [Column("Use", 4), *(number(title, 1.3) for title in titles)],
        [
            [use, *(f"{each:.1f}" for each in seconds)]
            for use, seconds in parts.items()
            if max(seconds) >= LEAST_SHOWN_S
        ],
    )


def reason_table(marks: Sequence[Mark], result: Result) -> Table:
    inside = [mark for mark in marks if _is_inside(mark, result)]
    by_reason = defaultdict(list)
    for mark in inside:
        by_reason[_reason(mark)].append(mark)

    def seconds(some: Sequence[Mark]) -> float:
        return spans.total(np.clip(spans_of(some), *_stretch(result)))

    groups = sorted(by_reason.items(), key=lambda group: -seconds(group[1]))
    if len(groups) > MOST_REASONS + 1:
        rest = [mark for _, some in groups[MOST_REASONS:] for mark in some]
        groups[MOST_REASONS:] = [(f"{len(groups) - MOST_REASONS} other reasons", rest)]
    caption = (
        "The marks in the stretch, by reason. Time under marks with different reasons counts for "
        "each, and the analysis widens each mark to whole samples."
    )
    if outside := len(marks) - len(inside):
        caption += f" {wording.counted(outside, 'more mark lies', 'more marks lie')} outside it."
    return Table(
        caption,
        [Column("Reason", 4), number("Marks"), number("Time (s)")],
        [[reason, str(len(some)), f"{seconds(some):.1f}"] for reason, some in groups],
    )


def mark_table(marks: Sequence[Mark], result: Result) -> Table:
    listed = sorted(marks, key=lambda mark: mark.start_s)[:MOST_MARKS]
    caption = "Every mark, in seconds on the recording's clock."
    if len(listed) < len(marks):
        caption = (
            f"The first {len(listed)} of {len(marks)} marks. Export the marks to list them all."
        )
    rows = [
        [
            f"{mark.start_s:.3f}",
            f"{mark.end_s:.3f}",
            mark.origin,
            _reason(mark) + ("" if _is_inside(mark, result) else " (outside the stretch)"),
        ]
        for mark in listed
    ]
    columns = [number("Start (s)"), number("End (s)"), Column("Origin"), Column("Reason", 4.5)]
    return Table(caption, columns, rows)


def _stretch(result: Result) -> tuple[float, float]:
    return result.recipe.start_s, result.recipe.start_s + result.recipe.duration_s


def _is_inside(mark: Mark, result: Result) -> bool:
    start_s, end_s = _stretch(result)
    return mark.start_s < end_s and mark.end_s > start_s


def _reason(mark: Mark) -> str:
    return mark.reason.strip() or "No reason given"
