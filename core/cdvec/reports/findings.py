"""One recording's results, checked to be fit for export."""

from collections.abc import Sequence
from dataclasses import dataclass

from cdvec.errors import CdvecError
from cdvec.inputs import Settings
from cdvec.over_time.period_rows import PeriodRow, stored_periods
from cdvec.result import Result
from cdvec.study.model import WHOLE, Entry, Study


@dataclass(frozen=True)
class Findings:
    entry: Entry
    settings: Settings
    result: Result
    periods: Sequence[PeriodRow] = ()

    def __post_init__(self) -> None:
        result = self.result
        is_finished = result.y_to_x.p is not None or not result.settings.surrogates
        if result.share_of_rows < 1 or not is_finished:
            raise CdvecError("The analysis has not finished. Wait for it, then export.")
        if result.inputs_key != self.entry.inputs(self.settings).key:
            raise CdvecError("The result is out of date. Analyse again, then export.")


def current_findings(study: Study, entry: Entry) -> Findings | None:
    """None without a result for the entry as it now is. A period's stale result is dropped."""
    outcome = study.outcomes.get((entry.id, WHOLE))
    if not (outcome and outcome.result and outcome.is_current(entry, entry.inputs(study.settings))):
        return None
    periods = [
        PeriodRow(row.period, is_stale=True) if row.is_stale else row
        for row in stored_periods(study, entry)
    ]
    return Findings(entry, study.settings, outcome.result, periods)
