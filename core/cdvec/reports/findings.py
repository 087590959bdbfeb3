"""One recording's results, checked to be fit for export."""

from collections.abc import Sequence
from dataclasses import dataclass

from cdvec.model.errors import CdvecError
from cdvec.model.marks import Period
from cdvec.model.result import Result
from cdvec.model.settings import Settings
from cdvec.reports.privacy import discreet
from cdvec.study.cohort.parts import Known, parts_of
from cdvec.study.cohort.rows import Row, RowStatus
from cdvec.study.model import Entry, Study
from cdvec.study.period_rows import PeriodRow, stored_periods


@dataclass(frozen=True)
class Findings:
    entry: Entry
    settings: Settings
    result: Result
    periods: Sequence[PeriodRow] = ()

    def __post_init__(self) -> None:
        if not self.result.is_finished:
            raise CdvecError("The analysis has not finished. Wait for it, then export.")
        if self.result.inputs_key != self.entry.inputs(self.settings).key:
            raise CdvecError("The result is out of date. Analyse again, then export.")

    def rows(self, *, identify: bool = False) -> list[Row]:
        """The whole recording, then its periods, as in a cohort's table."""
        whole = self._row(None, "analysed", self.result, "")
        rows = [whole, *map(self._period_row, self.periods)]
        return rows if identify else list(map(discreet, rows))

    def _period_row(self, row: PeriodRow) -> Row:
        if row.is_stale:
            return self._row(row.period, "stale", None, "")
        state: RowStatus = "analysed" if row.result else "failed" if row.error else "new"
        return self._row(row.period, state, row.result, row.error)

    def _row(
        self, period: Period | None, state: RowStatus, result: Result | None, error: str
    ) -> Row:
        return Row(self.entry, period, state, result, error, False, None, None, "", {})


def current_findings(study: Study, entry: Entry) -> Findings | None:
    """None without a finished result for the entry as it now is, at its full length."""
    result = Known(study).result(parts_of(entry, study.settings)[0])
    if result is None:
        return None
    return Findings(entry, study.settings, result, stored_periods(study, entry))
