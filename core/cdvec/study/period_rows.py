"""Former names for a recording's periods, until their last callers have moved to `Row`."""

from collections.abc import Sequence

from cdvec.model.marks import Period
from cdvec.model.result import Result
from cdvec.study.cohort.notes import period_notes
from cdvec.study.cohort.rows import Row
from cdvec.study.model import Entry


def PeriodRow(period: Period, result: Result | None = None, error: str = "") -> Row:
    return Row(Entry(()), period, "analysed" if result else "new", result, error)


def equal_length_sentence(rows: Sequence[Row]) -> str:
    return " ".join(each for each in period_notes(rows) if each.startswith("c of"))


def cautions_by_period(rows: Sequence[Row]) -> list[str]:
    return [each for each in period_notes(rows) if not each.startswith("c of")]
