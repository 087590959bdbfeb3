"""One recording's results, checked to be fit for export."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from cdvec.analysis.over_time.readings import SlidingWindows
from cdvec.model.errors import CdvecError
from cdvec.model.result import Result
from cdvec.model.settings import Settings
from cdvec.reports.privacy import discreet
from cdvec.study.cohort.rows import Row, cohort_of
from cdvec.study.current import current_results, is_older, stored_windows
from cdvec.study.model import Entry, Study
from cdvec.study.parts import parts_of


@dataclass(frozen=True)
class Findings:
    """A recording's current result at its full length, with its periods and sliding windows."""

    entry: Entry
    settings: Settings
    result: Result
    periods: Sequence[Row] = ()
    windows: SlidingWindows | None = None

    def __post_init__(self) -> None:
        if not self.result.is_finished:
            raise CdvecError("The analysis has not finished. Wait for it, then export.")
        if self.result.inputs_key != self.entry.inputs(self.settings).key:
            raise CdvecError("The result is out of date. Analyse again, then export.")

    def rows(self, *, identify: bool = False) -> list[Row]:
        """List the whole recording, then its periods, as in a cohort's table."""
        whole = Row(self.entry, None, "older" if is_older(self.result) else "analysed", self.result)
        rows = [whole, *self.periods]
        return rows if identify else list(map(discreet, rows))


def current_findings(study: Study, entry: Entry) -> Findings | None:
    """Gather what can be exported; None without a current result at the recording's full length.

    One Methods text must be true of it all, so periods and windows by another method are left out.
    """
    whole = parts_of(entry, study.settings)[0]
    result = next(iter(current_results(study, whole)), None)
    if result is None or result.inputs_key != whole.inputs.key:
        return None
    wanted = "older" if is_older(result) else "analysed"
    periods = [
        Row(entry, row.period, "stale")
        if row.result and row.state != wanted
        # The control and the adjusted p belong to the cohort's report.
        else replace(
            row, control=None, partner=None, control_error="", adjusted_p={}, rhythm_adjusted_p={}
        )
        for row in cohort_of(study).periods_of(entry.id)
    ]
    windows, state = stored_windows(study, entry)
    is_fit = windows is not None and windows.is_finished and state == wanted
    return Findings(entry, study.settings, result, periods, windows if is_fit else None)
