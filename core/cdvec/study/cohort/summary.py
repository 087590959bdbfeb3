"""A cohort's medians and tests. The unit is the person, however many recordings each has."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean, median

from cdvec.model.wording import shortened
from cdvec.study.cohort.comparisons import CONTROL, OWN, Comparison, compare
from cdvec.study.cohort.rank_tests import median_interval
from cdvec.study.cohort.rows import Cohort, Row
from cdvec.study.cohort.variables import CouplingVariable, Variable, topics_of

NO_GROUP = "No group"

Split = Mapping[tuple[str, str | None], Sequence[Row]]
"""The counted rows by group and period."""


@dataclass(frozen=True)
class Sample:
    values: Mapping[str, float]
    """Each person's value by `Entry.person`: the mean, if they have several recordings."""
    median: float
    interval: tuple[float, float] | None
    """The median's 95 % confidence interval; None with fewer than six people."""

    def in_words(self, variable: Variable, *, with_unit: bool = True) -> str:
        """The median with its interval, or with the range where there is no interval."""
        middle = variable.text(self.median) if with_unit else variable.number(self.median)
        values = self.values.values()
        if len(values) == 1:
            return middle
        low, high = map(variable.number, self.interval or (min(values), max(values)))
        return f"{middle} ({'' if self.interval else 'range '}{low} to {high})"


@dataclass(frozen=True)
class Cell:
    """One variable in one group and period."""

    variable: Variable
    group: str
    """Empty if the study has no groups."""
    period: str | None
    """None for whole recordings."""
    rows: Sequence[Row]
    """Those that have a value."""
    own: Sample
    control: Sample | None

    @property
    def title(self) -> str:
        return _within(self.group, self.period) or "Everyone"


@dataclass(frozen=True)
class Summary:
    cohort: Cohort
    split: Split
    variables: tuple[Variable, ...]
    """Those that anyone has a value of: the rhythm, then the top level, then the physiology."""
    cells: tuple[Cell, ...]
    comparisons: tuple[Comparison, ...]
    notes: tuple[str, ...]
    """How to read the figures, and who is not in them."""

    @property
    def people(self) -> dict[str, str]:
        """What to call each person in the samples."""
        return {row.entry.person: row.entry.label for rows in self.split.values() for row in rows}

    @property
    def topics(self) -> dict[str, list[Variable]]:
        """The variables that are shown together: two directions, or one physiology measure."""
        topics = defaultdict(list)
        for variable in self.variables:
            topics[variable.topic].append(variable)
        return dict(topics)

    def people_in(self, group: str, period: str | None) -> set[str]:
        return {row.entry.person for row in self.split[group, period]}

    def cells_of(self, variable: Variable, *, in_periods: bool) -> list[Cell]:
        """Group by group, for either the periods or the whole recordings."""
        groups = [group for group, _ in self.split]
        cells = (each for each in self.cells if each.variable == variable)
        cells = (each for each in cells if (each.period is not None) == in_periods)
        return sorted(cells, key=lambda cell: groups.index(cell.group))

    def comparisons_of(self, variable: Variable) -> list[Comparison]:
        return [each for each in self.comparisons if each.variable == variable]

    def title_of(self, variable: Variable) -> str:
        """A plot's title, which warns of a direction that the verdicts do not bear out."""
        is_doubtful = any(each.may_be_echo for each in self.comparisons_of(variable))
        return variable.title + " (may be an echo)" * is_doubtful

    def between(self, first: Cell, second: Cell) -> Comparison | None:
        """The test of just these two cells, if there is one that could find a difference."""
        if first.period == second.period:
            wanted = ("groups", shortened(first.period or ""), {first.group, second.group})
        elif first.group == second.group:
            wanted = ("periods", shortened(first.group), {first.period or "", second.period or ""})
        else:
            return None
        tests = (each for each in self.comparisons_of(first.variable) if each.can_tell)
        return next((one for one in tests if (one.kind, one.within, {*one.labels}) == wanted), None)


def summarise(cohort: Cohort) -> Summary:
    """Work out every variable's medians and tests, from the current results."""
    split = _split([row for row in cohort.rows if row.is_counted])
    candidates = (variable for topic in topics_of(cohort).values() for variable in topic)
    by_variable = {each: cells for each in candidates if (cells := list(cells_in(split, each)))}
    comparisons = [each for cells in by_variable.values() for each in _tests(cells, cohort)]
    cells = [cell for each in by_variable.values() for cell in each]
    notes = tuple(_notes(cohort, split, cells))
    return Summary(cohort, split, tuple(by_variable), tuple(cells), tuple(comparisons), notes)


def cells_in(split: Split, variable: Variable) -> Iterator[Cell]:
    """One cell for each group and period in which anyone has a value."""
    for (group, period), members in split.items():
        rows = [row for row in members if _is_number(variable.value(row))]
        if own := _sample(rows, variable.value):
            yield Cell(variable, group, period, rows, own, _sample(rows, variable.control))


def differences(cells: Sequence[Cell]) -> Iterator[Comparison]:
    """Compare one variable's groups within each period, then its periods within each group."""
    for period in dict.fromkeys(cell.period for cell in cells):
        alike = [cell for cell in cells if cell.period == period and cell.group != NO_GROUP]
        samples = {cell.group: cell.own.values for cell in alike}
        tests = compare("groups", cells[0].variable, shortened(period or ""), samples)
        yield from (replace(each, in_periods=period is not None) for each in tests)
    for group in dict.fromkeys(cell.group for cell in cells):
        alike = [cell for cell in cells if cell.group == group]
        samples = {cell.period: cell.own.values for cell in alike if cell.period is not None}
        tests = compare("periods", cells[0].variable, shortened(group), samples)
        yield from (replace(each, in_periods=True) for each in tests)


def _tests(cells: Sequence[Cell], cohort: Cohort) -> Iterator[Comparison]:
    variable, rows = cells[0].variable, [row for cell in cells for row in cell.rows]
    may_be_echo = isinstance(variable, CouplingVariable) and variable.may_be_echo(rows)
    for comparison in (*differences(cells), *_against_control(cells, cohort)):
        yield replace(comparison, may_be_echo=may_be_echo)


def _against_control(cells: Sequence[Cell], cohort: Cohort) -> Iterator[Comparison]:
    """Test each group by itself. People who share a metronome have no valid control."""
    for cell in () if cohort.shares_pace else cells:
        controlled = [row for row in cell.rows if _is_number(cell.variable.control(row))]
        if cell.control and (own := _sample(controlled, cell.variable.value)):
            samples = {OWN: own.values, CONTROL: cell.control.values}
            (test,) = compare("control", cell.variable, _within(cell.group, cell.period), samples)
            yield replace(test, in_periods=cell.period is not None)


def _split(rows: Sequence[Row]) -> Split:
    """Sort the rows by group and period. Letter case and outer spaces in names are ignored."""
    has_groups = any(row.entry.group.strip() for row in rows)
    groups: dict[str, str] = {}
    periods: dict[str, str] = {}

    def as_first_spelt(name: str, met: dict[str, str]) -> str:
        return met.setdefault(name.strip().casefold(), name.strip())

    split = defaultdict(list)
    for row in rows:
        group = as_first_spelt(row.entry.group.strip() or NO_GROUP, groups) if has_groups else ""
        split[group, row.period and as_first_spelt(row.period.name, periods)].append(row)
    order = [
        (group, period) for period in (None, *periods.values()) for group in groups.values() or [""]
    ]
    return {key: split[key] for key in order if key in split}


def _sample(rows: Iterable[Row], value_of: Callable[[Row], float | None]) -> Sample | None:
    found = defaultdict(list)
    for row in rows:
        if (value := value_of(row)) is not None and math.isfinite(value):
            found[row.entry.person].append(value)
    values = {person: fmean(each) for person, each in found.items()}
    numbers = list(values.values())
    return Sample(values, median(numbers), median_interval(numbers)) if numbers else None


def _is_number(value: float | None) -> bool:
    return value is not None and math.isfinite(value)


def _within(group: str, period: str | None) -> str:
    return ", ".join(map(shortened, filter(None, (group, period))))


def _notes(cohort: Cohort, split: Split, cells: Sequence[Cell]) -> Iterator[str]:
    if not cells:
        return
    if not cohort.is_complete:
        yield "Some results are still to come or out of date, and are not counted. Run all."
    if any(len({row.entry.person for row in rows}) < len(rows) for rows in split.values()):
        yield "A participant with several recordings in one group counts once, with their mean."
    if isinstance(lead := cells[0].variable, CouplingVariable) and lead.index == "c":
        yield "These results have no strength, so they are compared on c."
    yield (
        "The tests are two-sided, and are not adjusted for one another unless they say so. "
        "Finding no difference does not show that there is none."
    )
