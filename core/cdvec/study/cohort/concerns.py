"""What could change a cohort's conclusion, and whether leaving out those affected does."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from cdvec.model import wording
from cdvec.model.result import Caution
from cdvec.model.wording import shortened
from cdvec.study.cohort.headlines import leading_variables, leads_with_periods, main_differences
from cdvec.study.cohort.problems import Problem, distinct_titles, gist, problems_in
from cdvec.study.cohort.rows import Row
from cdvec.study.cohort.summary import Summary, cells_in, differences
from cdvec.study.cohort.variables import CouplingVariable, PhysiologyVariable, Variable

MOST_NAMED = 3


@dataclass(frozen=True)
class Concern:
    subject: str
    """The opening words: the kind of problem, or the person. Empty for the cohort's warnings."""
    rest: str
    problem: Problem | None = None
    row: Row | None = None
    """The recording to look at first."""

    @property
    def text(self) -> str:
        return f"{self.subject} {self.rest}".strip()


def concerns(summary: Summary, topic: str | None = None) -> list[Concern]:
    """The cohort's warnings, each kind of problem, and the problems of the highest value.

    Without a `topic`, this covers every answer on coupling.
    """
    cohort = summary.cohort
    leads = [leading_variables(summary, each)[0] for each in ([topic] if topic else summary.topics)]
    leads = [each for each in leads if topic or isinstance(each, CouplingVariable)]
    lead = leads[0] if leads else None
    problems = [
        each for each in problems_in(cohort.rows) if each.affects(lead.column if lead else "")
    ]
    highest: dict[Row | None, Concern] = {}
    for found in (one for each in leads for one in _about_highest(summary, each, problems)):
        highest.setdefault(found.row, found)
    return [
        *(Concern("", text) for text in cohort.warnings),
        *(missing_values(summary, lead) if isinstance(lead, PhysiologyVariable) else ()),
        *(_about_kind(summary, lead, problem) for problem in problems),
        *highest.values(),
    ]


def missing_values(summary: Summary, variable: PhysiologyVariable) -> Iterator[Concern]:
    """Who lacks a physiology measure, for each reason."""
    lacking: dict[str, dict[Row, str]] = {}
    for row in summary.cohort.rows:
        physiology = row.result and row.result.physiology
        if physiology and (reason := physiology.reasons.get(variable.column)):
            # Reasons that differ only in their numbers are one reason.
            lacking.setdefault(re.sub(r"[\d.]+", "", reason), {})[row] = reason
    for reasons in lacking.values():
        row = next(iter(reasons))
        example = f"In {_who([row], summary.cohort.rows)}: " * (len({*reasons.values()}) > 1)
        text = f"in {_who([*reasons], summary.cohort.rows)}. {example}{reasons[row]}"
        yield Concern(f"No {variable.noun}", text, None, row)


def _about_kind(summary: Summary, lead: Variable | None, problem: Problem) -> Concern:
    """Say who has a problem. Quote it if it is grave, or shared by most of them or by everyone."""
    first = {row: each[0] for row, each in problem.cautions.items() if each[0].rank != "note"}
    rows, everyone = list(first), summary.cohort.rows
    gravest = [row for row in rows if first[row].rank == problem.rank]
    ((words, _),) = Counter(gist(first[row]) for row in gravest).most_common(1)
    alike = [row for row in gravest if gist(first[row]) == words]
    row, parts = alike[0], [f"in {_who(rows, everyone)}."]
    if alike == rows:
        parts.append(words)
    elif problem.code == "clipping":
        row, worst = max(
            ((row, each) for row in rows for each in problem.cautions[row]),
            key=lambda pair: [*map(float, re.findall(r"(\d[\d.]*) %", gist(pair[1])))],
        )
        parts.append(f"The worst is {_who([row], everyone)}: {_brief(worst)}")
    elif len(alike) > max(len(rows) / 2, MOST_NAMED):
        parts.append(f"In {len(alike)} of them: {words}")
    elif problem.rank == "headline" or len(rows) == len(everyone):
        parts.append(f"In {_who([row], everyone)}, for one: {words}")
    counted = {each for cell in summary.cells if cell.variable == lead for each in cell.rows}
    if lead and counted & {*rows} and counted - {*rows}:
        parts += _without(summary, lead, rows)
    return Concern(problem.title, " ".join(parts), problem, row)


def _about_highest(
    summary: Summary, variable: Variable, problems: Sequence[Problem]
) -> Iterator[Concern]:
    cells = summary.cells_of(variable, in_periods=leads_with_periods(summary))
    if len(rows := [row for cell in cells for row in cell.rows]) < 2:
        return
    row = max(rows, key=lambda each: variable.value(each) or 0)
    own = [each for each in problems if row in each.cautions and not _is_common(each, summary)]
    cautions = [one for each in own for one in each.cautions[row] if one.rank != "note"]
    if cautions:
        of = f" for {variable.title}" * isinstance(variable, CouplingVariable)
        parts = [
            f"has the highest {variable.noun}{of} ({variable.text(variable.value(row))}).",
            *map(_brief, cautions),
            *_without(summary, variable, [row]),
        ]
        yield Concern(_who([row], summary.cohort.rows), " ".join(parts), own[0], row)


def _is_common(problem: Problem, summary: Summary) -> bool:
    """Whether every row has the problem alike, so that it sets none of them apart."""
    is_universal = len(problem.cautions) == len(summary.cohort.rows)
    return is_universal and (
        problem.code == "file" or len({*map(problem.text, problem.cautions)}) == 1
    )


def _who(affected: Sequence[Row], everyone: Sequence[Row]) -> str:
    """Name a few recordings, and count more than a few, group by group."""
    entries = {row.entry.id: row.entry for row in affected}.values()
    every = {row.entry.id: row.entry for row in everyone}.values()
    groups = {each.group.strip().casefold(): shortened(each.group.strip()) for each in every}
    if len(affected) <= MOST_NAMED:
        titles = distinct_titles(everyone)
        return wording.quoted_list(shortened(titles[row]) for row in affected)
    if len(entries) == len(every):
        return "every recording" if len(affected) == len(everyone) else "part of every recording"
    if not 1 < len(groups) <= MOST_NAMED or "" in groups:
        return f"{len(entries)} of {len(every)} recordings"
    found, sizes = (
        Counter(one.group.strip().casefold() for one in each) for each in (entries, every)
    )
    first, *rest = (f"{found[key]} of {sizes[key]} in “{name}”" for key, name in groups.items())
    return ", ".join([first.replace(" in ", " recordings in ", 1), *rest])


def _brief(caution: Caution) -> str:
    """The problem alone, without the clause on what follows from it."""
    return re.sub(r", (which|and|so) .*", ".", gist(caution))


def _without(summary: Summary, variable: Variable, left_out: Sequence[Row]) -> Iterator[str]:
    """Repeat the variable's main test without some rows, and say what it then finds."""
    gone = set(left_out)
    split = {key: [row for row in rows if row not in gone] for key, rows in summary.split.items()}
    without = f"Without {'it' if len({row.entry.id for row in gone}) == 1 else 'them'}"
    for test in main_differences(summary, variable)[:1]:
        tests = differences([*cells_in(split, variable)]) if test.can_tell else ()
        again = next(
            (one for one in tests if (one.within, one.labels) == (test.within, test.labels)), None
        )
        if not test.can_tell or (again and again.counts == test.counts):
            return
        if sum(each.kind != "control" for each in summary.comparisons_of(variable)) > 1:
            without += f", for {test.title}"
        if again is None or not again.can_tell:
            yield f"{without}, too few people remain for the test."
        elif not again.differs:
            still = "" if test.differs else "still "
            yield f"{without}, {still}no difference is found ({again.p_text})."
        elif again.outcome == replace(test, may_be_echo=False).outcome:
            yield f"{without}, the difference remains ({again.p_text})."
        else:
            yield f"{without}, the finding changes. {again.finding[:-1]} ({again.p_text})."
