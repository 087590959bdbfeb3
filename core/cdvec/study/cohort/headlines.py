"""What a cohort found, in the few sentences that lead the window, the command and the report."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, groupby

from scipy import stats

from cdvec.method.verdict import SIGNIFICANCE_LEVEL
from cdvec.model import sentences, wording
from cdvec.model.result import Result
from cdvec.model.wording import shortened
from cdvec.study.cohort.comparisons import Comparison
from cdvec.study.cohort.problems import title_of
from cdvec.study.cohort.summary import Cell, Summary
from cdvec.study.cohort.variables import CouplingVariable, Variable, is_undirected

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
    found.sort(key=lambda each: each.test is not None and not each.test.can_tell)
    return [each for place, each in enumerate(found) if each not in found[:place]]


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
            and any(_exceeds_chance(variable.found_in(cell.rows), len(cell.rows)) for cell in cells)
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
    """In how many recordings of each group the link was accepted, and in how many none can tell."""
    cells = _broadest(summary, variable)
    answers = [[*filter(None, map(variable.answer, cell.rows))] for cell in cells]
    everyone = [answer for each in answers for answer in each]
    if not any(answer.verdict for answer in everyone):
        return Headline(f"{variable.title} was not tested, so there is no verdict.", "")
    verdicts = [_verdicts(*each) for each in zip(cells, answers, strict=True)]
    detail = " ".join(verdicts) if len(cells) <= MOST_GROUPS_NAMED else ""
    given = everyone[0].names.given and f"Allowing for “{shortened(everyone[0].names.given)}”: "
    directed = [sum(sentences.is_accepted(a, variable.direction) for a in each) for each in answers]
    undirected = sum(map(is_undirected, everyone))
    if undirected > sum(directed):
        linked = [sum(one.verdict not in (None, "none") for one in each) for each in answers]
        text = f"The two signals are linked in {_counts(linked, cells)}"
        text += f", but in {undirected} of those {sum(linked)} no direction can be told."
        return Headline(given + text, detail)
    if any(map(_exceeds_chance, directed, map(len, answers))):
        claim = sentences.claim(variable.names, variable.direction)
    else:
        claim = f"{variable.title} was accepted"
        detail += " Chance alone gives up to 1 in 20."
    text = f"{given}{claim} in {_counts(directed, cells)}."
    if undirected:
        text += f" In {undirected} more the signals are linked, but no direction can be told."
    return Headline(" ".join([text, *_provisos(everyone)]), detail.strip())


def _provisos(answers: Sequence[Result]) -> Iterator[str]:
    """Say in how many recordings the verdict cannot be taken at face value."""
    blind = sum(
        each.verdict == "none" and "regular" in (each.y_to_x.reason, each.x_to_y.reason)
        for each in answers
    )
    if blind:
        yield f"In {blind}, a signal is too regular for the test to tell."
    grave = ({one.code for one in each.cautions if one.rank == "headline"} for each in answers)
    for code, count in Counter(chain.from_iterable(map(sorted, grave))).items():
        title = title_of(code)
        yield f"A caution changes the answer in {count}: {title[0].lower()}{title[1:]}."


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


def _exceeds_chance(found: int, total: int) -> bool:
    return bool(stats.binom.sf(found - 1, total, SIGNIFICANCE_LEVEL) <= SIGNIFICANCE_LEVEL + 1e-9)


def _counts(found: Sequence[int], cells: Sequence[Cell]) -> str:
    """Such as "7 of 7 recordings in “a” and 1 of 7 in “b”", the largest share first."""
    pairs = sorted(zip(found, cells, strict=True), key=lambda each: -each[0] / len(each[1].rows))
    if len(cells) > MOST_GROUPS_NAMED:
        most, *_, least = (100 * count / len(cell.rows) for count, cell in pairs)
        return f"{least:.0f} to {most:.0f} % of the recordings, by group"
    sizes = [wording.counted(len(pairs[0][1].rows), "recording")]
    sizes += [str(len(cell.rows)) for _, cell in pairs[1:]]
    parts = [f"{n} of {size}{_in(cell)}" for (n, cell), size in zip(pairs, sizes, strict=True)]
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def _verdicts(cell: Cell, answers: Sequence[Result]) -> str:
    counts = Counter(map(sentences.short_verdict, answers)).most_common()
    return f"Verdicts{_in(cell)}: {', '.join(f'{name} ({count})' for name, count in counts)}."


def _medians(summary: Summary, variable: Variable, in_periods: bool | None) -> Headline:
    cells = summary.cells_of(variable, in_periods=bool(in_periods)) or _broadest(summary, variable)
    cells = cells[:MOST_GROUPS_NAMED]
    medians = ", ".join(variable.text(cell.own.median) + _in(cell) for cell in cells)
    return Headline(f"The median {variable.noun} is {medians}.", "")


def _in(cell: Cell) -> str:
    return f" in “{cell.title}”" if cell.group or cell.period else ""
