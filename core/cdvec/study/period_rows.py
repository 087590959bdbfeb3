"""Former names for a recording's periods, until their last callers have moved to `Row`."""

from cdvec.model.marks import Period
from cdvec.model.result import Result
from cdvec.study.cohort.rows import Row
from cdvec.study.model import Entry


def PeriodRow(period: Period, result: Result | None = None, error: str = "") -> Row:
    return Row(Entry(()), period, "analysed" if result else "new", result, error)
