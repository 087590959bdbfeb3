"""Asking before work that would take many minutes."""

from collections.abc import Callable, Sequence

from cdvec.method.cost import LongRun
from cdvec.model import wording
from cdvec_gui.widgets import ask
from cdvec_gui.workspace import Workspace

ANYWAY = "Run Anyway"


def offer_decimation(
    workspace: Workspace,
    runs: Sequence[LongRun],
    *,
    start_again: Callable[[], object],
    run_anyway: Callable[[], object],
) -> None:
    """Offer a higher decimation and then `start_again`, or else `run_anyway`.

    `runs` has the longest first.
    """
    longest = runs[0]
    question, detail = "This analysis will take a long time.", longest.notice
    if len(runs) > 1:
        total = wording.duration(sum(run.seconds for run in runs))
        question = f"{len(runs)} of these analyses will take a long time: about {total} in all."
        detail = f"For the longest: {detail}"
    thinner = f"Use Decimation {longest.decimation}"
    answer = ask(workspace.window, question, detail, thinner, ANYWAY)
    if answer == thinner:
        workspace.document.edit_settings("Change the decimation", decimation=longest.decimation)
        start_again()
    elif answer == ANYWAY:
        run_anyway()
    else:
        workspace.tasks.cancelled_by_user.emit()
