"""What a cohort found, in the few sentences that lead the window, the command and the report."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from scipy import stats

from cdvec.method.verdict import SIGNIFICANCE_LEVEL
from cdvec.model import sentences
from cdvec.study.cohort.comparisons import Comparison
from cdvec.study.cohort.summary import Cell, Summary
from cdvec.study.cohort.variables import CouplingVariable, Variable

MOST_DIFFERENCES = 4
MOST_GROUPS_NAMED = 4


@dataclass(frozen=True)
class Headline:
    text: str
    detail: str
    """The figures behind it."""
    test: Comparison | None = None


def headlines(
    summary: Summary, topic: str | None = None, *, in_periods: bool | None = None
) -> list[Headline]:
    """The main differences, then how often each link was found. Groups are never pooled.

    By default this is about the first topic, which is the rhythm where there is one, and about
    the periods if `leads_with_periods`.
    """
    variables, found = leading_variables(summary, topic), []
    for variable in variables:
        for place, test in enumerate(main_differences(summary, variable, in_periods=in_periods)):
            found.append(
                Headline(test.finding if place else _titled(test), f"{test.figures}.", test)
            )
    for variable in variables:
        if isinstance(variable, CouplingVariable):
            found.append(how_often(summary, variable))
        elif not found:
            found.append(_medians(summary, variable, in_periods))
    return found


def leads_with_periods(summary: Summary) -> bool:
    """Whether the study is about its periods: they can be tested, or they are all that it has."""
    tests = (each for each in summary.comparisons if each.kind != "control" and each.in_periods)
    return any(each.can_tell for each in tests) or all(cell.period for cell in summary.cells)


def leading_variables(summary: Summary, topic: str | None = None) -> list[Variable]:
    """A topic's directions that the recordings' own verdicts bear out, or else its first."""
    variables = summary.topics[topic] if topic else next(iter(summary.topics.values()), [])

    def is_borne_out(variable: Variable) -> bool:
        cells = [cell for cell in summary.cells if cell.variable == variable]
        return (
            isinstance(variable, CouplingVariable)
            and not variable.may_be_echo([row for cell in cells for row in cell.rows])
            and any(_exceeds_chance(variable, cell) for cell in cells)
        )

    return [*filter(is_borne_out, variables)] or variables[:1]


def main_differences(
    summary: Summary, variable: Variable, *, in_periods: bool | None = None
) -> list[Comparison]:
    """The first few tests of groups or periods, chosen by the study's design and not by p."""
    in_periods = leads_with_periods(summary) if in_periods is None else in_periods
    tests = [each for each in summary.comparisons_of(variable) if each.in_periods == in_periods]
    tests = [each for kind in ("periods", "groups") for each in tests if each.kind == kind]
    telling = [each for each in tests if each.can_tell]
    if len(telling) > MOST_DIFFERENCES:
        families = groupby(telling, lambda each: (each.kind, each.within))
        telling = [next(family) for _, family in families]
    return telling[:MOST_DIFFERENCES] or tests[:1]


def how_often(summary: Summary, variable: CouplingVariable) -> Headline:
    """In how many recordings of each group the link was accepted."""
    cells = _broadest(summary, variable)
    counts = [(variable.accepted_in(cell.rows), len(cell.rows), cell) for cell in cells]
    counts.sort(key=lambda each: -each[0] / each[1])
    answers = [variable.answer(row) for cell in cells for row in cell.rows]
    if not any(answer and answer.verdict for answer in answers):
        return Headline(f"{variable.title} was not tested, so there is no verdict.", "")
    if len(cells) > MOST_GROUPS_NAMED:
        shares = [100 * found / total for found, total, _ in counts]
        where = f"{min(shares):.0f} to {max(shares):.0f} % of the recordings, by group"
        verdicts = ""
    else:
        parts = [
            f"{found} of {total}{' recordings' * (cell is counts[0][2])}{_in(cell)}"
            for found, total, cell in counts
        ]
        where = " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
        verdicts = " ".join(_verdicts(variable, cell) for cell in cells)
    if any(_exceeds_chance(variable, cell) for cell in cells):
        claim = sentences.claim(variable.names, variable.direction)
    else:
        claim = f"{variable.title} was accepted"
        verdicts += " Chance alone gives up to 1 in 20."
    return Headline(f"{claim} in {where}.", verdicts.strip())


def in_lines(summary: Summary) -> Iterator[str]:
    """The headlines, then the other tests of coupling, as the command prints them."""
    leading = headlines(summary)
    for each in leading:
        yield f"{_titled(each.test) if each.test else each.text} {each.detail}".strip()
    for test in summary.comparisons:
        is_said = any(each.test is test for each in leading)
        if isinstance(test.variable, CouplingVariable) and not is_said:
            yield f"{_titled(test)} {test.figures}."


def _broadest(summary: Summary, variable: Variable) -> list[Cell]:
    wholes = summary.cells_of(variable, in_periods=False)
    return wholes or summary.cells_of(variable, in_periods=True)


def _titled(comparison: Comparison) -> str:
    finding = comparison.finding
    if isinstance(comparison.variable, CouplingVariable):
        return f"{comparison.variable.title}: {finding[0].lower()}{finding[1:]}"
    return finding


def _exceeds_chance(variable: CouplingVariable, cell: Cell) -> bool:
    found, total = variable.accepted_in(cell.rows), len(cell.rows)
    return bool(stats.binom.sf(found - 1, total, SIGNIFICANCE_LEVEL) <= SIGNIFICANCE_LEVEL + 1e-9)


def _verdicts(variable: CouplingVariable, cell: Cell) -> str:
    answers = filter(None, map(variable.answer, cell.rows))
    counts = Counter(map(sentences.short_verdict, answers)).most_common()
    return f"Verdicts{_in(cell)}: {', '.join(f'{name} ({count})' for name, count in counts)}."


def _medians(summary: Summary, variable: Variable, in_periods: bool | None) -> Headline:
    cells = summary.cells_of(variable, in_periods=bool(in_periods)) or _broadest(summary, variable)
    cells = cells[:MOST_GROUPS_NAMED]
    medians = ", ".join(variable.text(cell.own.median) + _in(cell) for cell in cells)
    return Headline(f"The median {variable.noun} is {medians}.", "")


def _in(cell: Cell) -> str:
    return f" in “{cell.title}”" if cell.group or cell.period else ""
