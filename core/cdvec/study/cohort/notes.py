"""Sentences about a set of rows: what makes them hard to compare, and how periods were cut."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from statistics import median
from typing import TYPE_CHECKING

from cdvec.model import wording
from cdvec.model.sentences import BREATHING
from cdvec.study.model import Entry

if TYPE_CHECKING:
    from cdvec.study.cohort.rows import Row

# Strangers who breathe freely are seldom in step for this share of the time.
SHARED_PACE = 0.04


def cohort_warnings(entries: Sequence[Entry], rows: Sequence[Row]) -> Iterator[str]:
    """Warn of whatever makes a cohort's rows hard to compare, the gravest first."""
    if older := sum(row.state == "older" for row in rows):
        is_mixed = any(row.state == "analysed" for row in rows)
        yield (
            f"{wording.counted(older, 'result was', 'results were')} made by an older method"
            f"{', and not counted with the others' if is_mixed else ''}. "
            "Run all for the present method."
        )
    if shares_pace(rows):
        yield (
            "Different people breathe in step, as they do to one metronome or ventilator setting. "
            "One person's breathing then predicts another's heart, so the swapped control does "
            "not show what chance gives."
        )
    yield from _mixed_signals(rows)
    yield from _mixed_rates(rows)
    yield from _copies(entries)
    yield from _examples(entries)


def shares_pace(rows: Sequence[Row]) -> bool:
    """Whether strangers typically breathe in step, in the whole recordings or in any period."""
    by_occasion = defaultdict(list)
    for row in rows:
        if row.control and (share := row.control.answers[0].share_in_step) is not None:
            by_occasion[row.period and row.period.name.strip().casefold()].append(share)
    return any(median(each) >= SHARED_PACE for each in by_occasion.values())


def period_notes(rows: Sequence[Row]) -> list[str]:
    """Say how one recording's periods were cut, then each warning once, naming its periods."""
    analysed = [(row.period.name, row) for row in rows if row.period and row.result]
    names = defaultdict(list)
    for name, row in analysed:
        for warning in row.warnings:
            names[warning].append(name)
    notes = [
        warning if len(some) == len(analysed) else f"{wording.quoted_list(some)}: {warning}"
        for warning, some in sorted(names.items(), key=lambda item: len(item[1]))
    ]
    cut = [
        (name, row)
        for name, row in analysed
        if row.left_out_seconds >= 1 and (row.is_at_length or row.state == "older")
    ]
    if cut and (result := cut[0][1].result):
        lost = (f"{wording.duration(row.left_out_seconds)} of “{name}”" for name, row in cut)
        whole = "" if result.y_to_x.strength is None else " Strength uses all of each period."
        notes.insert(
            0,
            f"c of {result.names.x} and {result.names.y} is from each period's first "
            f"{wording.duration(result.usable_seconds)} of usable data, which leaves out "
            f"{', '.join(lost)}.{whole}",
        )
    return notes


def _mixed_signals(rows: Sequence[Row]) -> Iterator[str]:
    """Warn if only some recordings have a channel that is known to be breathing."""
    results = {row.entry.label: row.result for row in rows if row.result and row.is_counted}
    odd = [name for name, each in results.items() if BREATHING not in (each.names.x, each.names.y)]
    if 0 < len(odd) < len(results):
        yield (
            f"No channel of {wording.quoted_list(odd)} was recognised as breathing, yet it is "
            "compared with recordings that have one. Check its channels and their roles."
        )


def _mixed_rates(rows: Sequence[Row]) -> Iterator[str]:
    """Warn of differing rates, which the raw preset keeps, and of a k2 lowered only for some."""
    for is_whole, noun in ((True, "recordings"), (False, "periods")):
        alike = [row for row in rows if (row.period is None) == is_whole]
        rates = [row.result.recipe.rate_hz for row in alike if row.result and row.is_counted]
        compared = [row.result for row in alike if row.result and row.is_compared]
        # Different lengths give different k2, and have a warning of their own.
        is_one_length = len({each.segments for each in compared}) == 1
        k2s = [each.recipe.k2 for each in compared if is_one_length]
        for label, values, what in (
            ("The sampling rate", rates, "indices"),
            ("k2", k2s, "c values"),
        ):
            if values and max(values) > 1.02 * min(values):
                yield (
                    f"{label} differs between {noun}, from {min(values):g} to {max(values):g}, "
                    f"so their {what} do not compare well."
                )


def _examples(entries: Sequence[Entry]) -> list[str]:
    simulated = [entry.label for entry in entries if entry.sources[0].path is None]
    if not 0 < len(simulated) < len(entries):
        return []
    return [f"The example {wording.quoted_list(simulated)} is counted as a person. Remove it."]


def _copies(entries: Sequence[Entry]) -> list[str]:
    read = [entry for entry in entries if entry.sources[0].checksum]
    counts = Counter((entry.recording_key, entry.x, entry.y) for entry in read)
    warnings = []
    for key in (key for key, count in counts.items() if count > 1):
        copies = [entry for entry in read if (entry.recording_key, entry.x, entry.y) == key]
        if len({entry.person for entry in copies}) > 1:
            names = wording.quoted_list(entry.label for entry in copies)
            warnings.append(
                f"{names} hold the very same data, yet count as different people. "
                "Remove the copies."
            )
    return warnings
