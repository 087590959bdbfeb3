"""What could change a cohort's conclusion, and whether leaving out those affected does."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from cdvec.model import sentences, wording
from cdvec.study.cohort.headlines import leading_variables, main_differences
from cdvec.study.cohort.problems import Problem, problems_in
from cdvec.study.cohort.rows import Row
from cdvec.study.cohort.summary import Summary, cells_in, differences
from cdvec.study.cohort.variables import Variable, short

MOST_NAMED = 3


@dataclass(frozen=True)
class Concern:
    text: str
    problem: Problem | None = None
    row: Row | None = None
    """The recording to look at first."""


def concerns(summary: Summary, topic: str | None = None) -> list[Concern]:
    """The cohort's own warnings, then each kind of problem that is more than a note."""
    cohort = summary.cohort
    found = [Concern(sentences.OLDER_METHOD)] if cohort.is_older_method else []
    found += map(Concern, cohort.warnings)
    variable = next(iter(leading_variables(summary, topic)), None)
    problems = [each for each in problems_in(cohort.rows) if each.rank != "note"]
    return [*found, *(_concern(summary, variable, problem) for problem in problems)]


def _concern(summary: Summary, variable: Variable | None, problem: Problem) -> Concern:
    rows = [row for row, cautions in problem.cautions.items() if cautions[0].rank != "note"]
    text = f"{problem.title} in {_who(rows, summary.cohort.rows)}."
    values = {
        row: value
        for cell in summary.cells
        for row in cell.rows
        if cell.variable == variable and (value := cell.variable.value(row)) is not None
    }
    highest = max(values, key=values.__getitem__, default=None)
    row = highest if highest in rows else rows[0]
    assert row is not None
    if variable and row is highest:
        value = variable.text(values[row])
        text += f" “{short(row.title)}” has the highest {variable.noun} ({value}): "
        text += _gist(problem, row)
    elif problem.cautions[row][0].rank == "headline" or len(rows) >= len(values) / 3:
        text += f" In “{short(row.title)}”: {_gist(problem, row)}"
    if variable and any(each in values for each in rows):
        text = " ".join([text, *_without(summary, variable, {each.entry.id for each in rows})])
    return Concern(text, problem, row)


def _who(affected: Sequence[Row], everyone: Sequence[Row]) -> str:
    """Names a few recordings, and counts more than a few, group by group."""
    entries = {row.entry.id: row.entry for row in affected}.values()
    if len(entries) <= MOST_NAMED:
        return wording.quoted_list(dict.fromkeys(short(entry.label) for entry in entries))
    groups = {row.entry.group.strip().casefold(): row.entry.group.strip() for row in everyone}
    every = {row.entry.id: row.entry for row in everyone}.values()
    found, sizes = (
        Counter(one.group.strip().casefold() for one in each) for each in (entries, every)
    )
    if not 1 < len(groups) <= MOST_NAMED or "" in groups:
        return f"{len(entries)} of {len(every)} recordings"
    first, *rest = (
        f"{found[key]} of {sizes[key]} in “{short(name)}”" for key, name in groups.items()
    )
    return ", ".join([first.replace(" in ", " recordings in ", 1), *rest])


def _gist(problem: Problem, row: Row) -> str:
    """The caution's first sentence, which states the problem. The rest is advice."""
    first, stop, _ = problem.cautions[row][0].text.partition(". ")
    return first + stop.strip()


def _without(summary: Summary, variable: Variable, entry_ids: Collection[str]) -> Iterator[str]:
    """Repeat the headline's first test without some recordings, and say what it then finds."""
    split = {
        key: [row for row in rows if row.entry.id not in entry_ids]
        for key, rows in summary.split.items()
    }
    again = {(each.kind, each.title): each for each in differences([*cells_in(split, variable)])}
    without = f"Without {'it' if len(entry_ids) == 1 else 'them'}"
    for test in main_differences(summary.comparisons_of(variable))[:1]:
        repeated = again.get((test.kind, test.title))
        if not test.can_tell:
            return
        if repeated is None or not repeated.can_tell:
            yield f"{without}, too few people remain for the test."
        elif repeated.outcome == test.outcome:
            yield f"{without}, the first finding stands ({repeated.p_text})."
        else:
            outcome = repeated.outcome[0].lower() + repeated.outcome[1:]
            yield f"{without}, the first finding changes: {outcome} ({repeated.p_text})."
