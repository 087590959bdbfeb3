"""What was found in a recording's periods, and how a study keeps it. Nothing here reads a file."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from cdvec.model import wording
from cdvec.model.inputs import Inputs
from cdvec.model.marks import Period
from cdvec.model.result import Result
from cdvec.study.model import Entry, Outcome, Study


@dataclass(frozen=True)
class PeriodRow:
    """With neither a result nor an error, the period has not been analysed."""

    period: Period
    result: Result | None = None
    error: str = ""
    is_stale: bool = False

    @property
    def left_out_seconds(self) -> float:
        """The usable time that equal length left out."""
        return self.result.excluded_seconds.get("equalised", 0.0) if self.result else 0.0


def period_inputs(inputs: Inputs, period: Period) -> Inputs:
    """The inputs for one period at its full length."""
    return inputs.with_settings(start_s=period.start_s, duration_s=period.end_s - period.start_s)


def in_time_order(periods: Iterable[Period]) -> list[Period]:
    return sorted(periods, key=lambda period: (period.start_s, period.end_s))


def period_scope(period: Period) -> str:
    return f"period/{period.id}"


def period_outcome(entry: Entry, inputs: Inputs, row: PeriodRow) -> Outcome:
    """What to store under `period_scope`, given the entry and inputs that were analysed."""
    return Outcome(entry.recording_key, _key(entry, inputs, row.period), row.result, row.error)


def stored_periods(study: Study, entry: Entry) -> list[PeriodRow]:
    """A row for each of the entry's periods, in time order."""
    inputs = entry.inputs(study.settings)

    def row(period: Period) -> PeriodRow:
        outcome = study.outcomes.get((entry.id, period_scope(period)))
        if outcome is None:
            return PeriodRow(period)
        wanted = entry.recording_key, _key(entry, inputs, period)
        is_stale = (outcome.recording_key, outcome.inputs_key) != wanted
        return PeriodRow(period, outcome.result, outcome.error, is_stale)

    return [row(period) for period in in_time_order(entry.periods)]


def equal_length_sentence(rows: Sequence[PeriodRow]) -> str:
    """The length at which current results are compared, and what that left out."""
    compared = [(row, row.result) for row in rows if row.result and not row.is_stale]
    if len(compared) < 2:
        return ""
    shortest, result = min(compared, key=lambda each: each[0].left_out_seconds)
    length = f"{wording.duration(result.usable_seconds)} of usable data"
    lost = [
        f"{wording.duration(row.left_out_seconds)} of “{row.period.name}”"
        for row, _ in compared
        if row.left_out_seconds >= 1
    ]
    if not lost:
        return f"Each period has {length}."
    return (
        f"Each period is cut to its first {length}, to match “{shortest.period.name}”. "
        f"That leaves out {', '.join(lost)}."
    )


def cautions_by_period(rows: Sequence[PeriodRow]) -> list[str]:
    """Each warning of the current results once: first, named, those that only some periods have."""
    compared = [(row.period, row.result) for row in rows if row.result and not row.is_stale]
    names = defaultdict(list)
    for period, result in compared:
        for warning in dict.fromkeys(result.warnings):
            names[warning].append(period.name)
    return [
        warning if len(some) == len(compared) else f"{wording.quoted_list(some)}: {warning}"
        for warning, some in sorted(names.items(), key=lambda item: len(item[1]))
    ]


def _key(entry: Entry, inputs: Inputs, period: Period) -> str:
    """Takes in where all the periods lie, since any of them may set the common length."""
    extents = [(float(each.start_s), float(each.end_s)) for each in in_time_order(entry.periods)]
    text = json.dumps([period_inputs(inputs, period).key, extents])
    return hashlib.sha256(text.encode()).hexdigest()[:24]
