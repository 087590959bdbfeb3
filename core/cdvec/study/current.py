"""Which of a study's outcomes are current. Every view and report asks here, so they all agree."""

from typing import Literal

from cdvec.analysis.over_time.readings import SlidingWindows
from cdvec.model.recipe import REVISION
from cdvec.model.result import Result
from cdvec.study.model import Entry, Study
from cdvec.study.outcomes import RESULT_KINDS, Extent, Outcome, Value
from cdvec.study.parts import Part, parts_of

ResultState = Literal["new", "analysed", "older", "stale"]
"""An older result has today's inputs but an older method. A stale one has other inputs."""


def if_current(outcome: Outcome[Value] | None, part: Part, key: str = "") -> Outcome[Value]:
    """Return the outcome if it came from the part as it now is, and otherwise an empty one.

    `key` replaces the key of the part's inputs.
    """
    blank: Outcome[Value] = Outcome(part.entry.recording_key, key or part.inputs.key)
    if outcome is None or part.error:
        return blank
    keys = outcome.recording_key, outcome.inputs_key
    return outcome if keys == (blank.recording_key, blank.inputs_key) else blank


def is_older(result: Result | SlidingWindows) -> bool:
    """Whether an older method made any of its answers."""
    return any(answer.recipe.is_older_method for answer in result.answers)


def current_results(study: Study, part: Part) -> list[Result]:
    """List the part's results at any length: today's method first, then the uncut one first."""
    stored = study.outcomes_of(*part.place)
    found = (if_current(stored.get(kind), part).value for kind in RESULT_KINDS)
    return sorted(filter(None, found), key=lambda each: (is_older(each), -each.segments))


def last_result(study: Study, part: Part) -> Result | None:
    """Find a result to show as stale, for a part that has no current one."""
    stored = study.outcomes_of(*part.place)
    found = (stored[kind].value for kind in RESULT_KINDS if kind in stored)
    return min(filter(None, found), key=is_older, default=None)


def current_extent(study: Study, part: Part) -> Extent | None:
    """Find how much the part has to analyse, as measured or as an uncut result shows."""
    extents = [if_current(study.outcomes_of(*part.place).get("extent"), part).value]
    for result in current_results(study, part):
        if result.inputs_key == part.inputs.key or "equalised" not in result.excluded_seconds:
            used, seconds = result.recipe, result.usable_seconds
            extents.append(
                Extent(result.segments, seconds, used.preset, result.names, used.revision)
            )
    return min(filter(None, extents), key=lambda each: each.revision < REVISION, default=None)


def stored_windows(study: Study, entry: Entry) -> tuple[SlidingWindows | None, ResultState]:
    """Find the entry's sliding windows, and whether they are current."""
    outcome = study.outcomes_of(entry.id).get("windows")
    if outcome is None or outcome.value is None:
        return None, "new"
    if if_current(outcome, parts_of(entry, study.settings)[0]) is not outcome:
        return outcome.value, "stale"
    return outcome.value, "older" if is_older(outcome.value) else "analysed"
