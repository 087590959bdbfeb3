"""Named periods of one recording, analysed at one usable length, since c grows with length."""

from collections.abc import Iterator, Sequence

from cdvec.analysis.run import run_analysis
from cdvec.model import wording
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.marks import Period
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Recording
from cdvec.signals.conditioning import bridged
from cdvec.signals.fitting import fit_recipe
from cdvec.signals.plan import Plan, make_plan
from cdvec.signals.prepare import load_pair
from cdvec.study.period_rows import PeriodRow, in_time_order, period_inputs

# About a minute of heart and breathing. Cutting long periods down to less would blind them all.
FEWEST_TO_SHORTEN_OTHERS = 220


def analyse_periods(
    recording: Recording,
    inputs: Inputs,
    periods: Sequence[Period],
    *,
    engine: str = "auto",
    progress: Progress = SILENT,
) -> Iterator[PeriodRow]:
    """A row for each period, in time order, as it is ready.

    A period that cannot be analysed fails alone, with its cause, and shortens no other.
    """
    load_pair(recording, inputs, progress.part(0, 0.02, "Reading"))
    plans, errors = _plan_periods(recording, inputs, periods, progress.part(0.02, 0.05))
    working = progress.part(0.05, 1)
    for index, period in enumerate(in_time_order(periods)):
        if period in errors:
            yield PeriodRow(period, error=errors[period])
            continue
        step = working.step(index, len(periods))
        try:
            result = run_analysis(
                recording, plans[period].inputs, engine=engine, whole=False, progress=step
            )
        except CdvecError as error:
            yield PeriodRow(period, error=str(error))
        else:
            yield PeriodRow(period, result)


def _plan_periods(
    recording: Recording, inputs: Inputs, periods: Sequence[Period], progress: Progress
) -> tuple[dict[Period, Plan], dict[Period, str]]:
    """Plans with one segment count and one k2, and why the other periods have none."""
    plans, errors = {}, {}
    for index, period in enumerate(periods):
        step = progress.step(index, len(periods))
        try:
            plans[period] = _checked_plan(recording, period_inputs(inputs, period), step)
        except CdvecError as error:
            errors[period] = str(error)
    longest = max((plan.segment_count for plan in plans.values()), default=0)
    for period, plan in list(plans.items()):
        if plan.segment_count < min(FEWEST_TO_SHORTEN_OTHERS, longest / 2):
            errors[period] = (
                f"Too short to compare: only {wording.duration(plan.usable_seconds)} is usable, "
                "and cutting the other periods to match would leave them too little. "
                "Lengthen it, or remove some of its marks."
            )
            del plans[period]
    count = min((plan.segment_count for plan in plans.values()), default=0)
    for period, plan in list(plans.items()):
        try:
            plans[period] = _checked_plan(recording, plan.inputs.with_settings(segment_limit=count))
        except CdvecError as error:
            errors[period] = str(error)
            del plans[period]
    return _with_one_k2(plans), errors


def _checked_plan(recording: Recording, inputs: Inputs, progress: Progress = SILENT) -> Plan:
    plan = make_plan(recording, inputs, progress)
    fit_recipe(plan)
    # A flat period would otherwise shorten the others first, and only then fail.
    for channel in (plan.pair.x, plan.pair.y):
        bridged(channel, inputs.marked, plan.grid.start_s, plan.grid.end_s)
    return plan


def _with_one_k2(plans: dict[Period, Plan]) -> dict[Period, Plan]:
    """Marks change the number of time neighbours, and so can change a lowered k2."""
    fitted = {period: fit_recipe(plan)[0].k2 for period, plan in plans.items()}
    k2 = min(fitted.values(), default=0)
    return {
        period: plan if fitted[period] == k2 else plan.with_settings(k2=k2)
        for period, plan in plans.items()
    }
