"""A cohort's medians and tests. The unit is the person, however many recordings each has."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean, median

from cdvec.model import wording
from cdvec.model.result import DIRECTIONS
from cdvec.study.cohort.comparisons import Comparison, compare
from cdvec.study.cohort.rank_tests import median_interval
from cdvec.study.cohort.rows import Cohort, Row

NO_GROUP = "No group"


@dataclass(frozen=True)
class Sample:
    values: Mapping[str, float]
    """Each person's c by `Entry.person`: the mean, if they have several recordings."""
    median: float
    interval: tuple[float, float] | None
    """The median's 95 % confidence interval; None with fewer than six people."""

    @property
    def in_words(self) -> str:
        """Below six people, the range stands in for the interval, with the confidence it has."""
        text, values = wording.index(self.median), self.values.values()
        low, high = map(wording.index, self.interval or (min(values), max(values)))
        if self.interval is not None:
            return f"{text} (95 % interval {low} to {high})"
        if len(values) == 1:
            return f"{text} (one person)"
        return f"{text} (range {low} to {high}, a {100 - 200 / 2 ** len(values):.0f} % interval)"


@dataclass(frozen=True)
class Cell:
    direction: str
    group: str
    """Empty if the study has no groups."""
    period: str | None
    """None for whole recordings."""
    own: Sample
    control: Sample | None

    @property
    def title(self) -> str:
        return _within(self.group, self.period) or "Everyone"


@dataclass(frozen=True)
class Summary:
    cells: tuple[Cell, ...]
    comparisons: tuple[Comparison, ...]
    people: Mapping[str, str]
    """What to call each person in the samples."""
    notes: tuple[str, ...]
    """How to read the figures, and who is not in them."""


Split = Mapping[tuple[str, str | None], Sequence[Row]]
"""The compared rows by group and period."""


def summarise(cohort: Cohort) -> Summary:
    """Counts only current results at the common length."""
    rows = [row for row in cohort.rows if row.is_compared]
    split = _split(rows)
    cells = tuple(
        Cell(direction, group, period, _sample(own), _sample(control) if control else None)
        for direction in DIRECTIONS
        for (group, period), members in split.items()
        for own, control in [(_own(members, direction), _control(members, direction))]
    )
    comparisons = tuple(each for direction in DIRECTIONS for each in _tests(split, direction))
    people = {row.entry.person: row.entry.label for row in rows}
    return Summary(cells, comparisons, people, tuple(_notes(cohort, split, cells)))


def _split(rows: Sequence[Row]) -> Split:
    """Names that differ only in letter case or outer spaces are one, spelt as first met."""
    has_groups = any(row.entry.group.strip() for row in rows)
    groups: dict[str, str] = {}
    periods: dict[str, str] = {}

    def spelt(name: str, met: dict[str, str]) -> str:
        return met.setdefault(name.strip().casefold(), name.strip())

    split = defaultdict(list)
    for row in rows:
        group = spelt(row.entry.group.strip() or NO_GROUP, groups) if has_groups else ""
        split[group, row.period and spelt(row.period.name, periods)].append(row)
    order = [
        (group, period) for period in (None, *periods.values()) for group in groups.values() or [""]
    ]
    return {key: split[key] for key in order if key in split}


def _tests(split: Split, direction: str) -> Iterator[Comparison]:
    groups = list(dict.fromkeys(group for group, _ in split))
    periods = list(dict.fromkeys(period for _, period in split))
    for period in periods:
        by_group = {group: split[group, period] for group in groups if (group, period) in split}
        everyone = [row for rows in by_group.values() for row in rows]
        yield from _against_control(everyone, direction, _within("", period))
        named = {key: _own(rows, direction) for key, rows in by_group.items() if key != NO_GROUP}
        yield from compare("groups", direction, _within("", period), named)
        for group, rows in by_group.items() if len(by_group) > 1 else ():
            yield from _against_control(rows, direction, _within(group, period))
    for group in groups:
        by_period = {
            period: _own(split[group, period], direction)
            for period in periods
            if period is not None and (group, period) in split
        }
        yield from compare("periods", direction, group, by_period)


def _against_control(rows: Iterable[Row], direction: str, within: str) -> list[Comparison]:
    controlled = [row for row in rows if row.control]
    pair = {"Own": _own(controlled, direction), "control": _control(controlled, direction)}
    return compare("control", direction, within, pair) if controlled else []


def _own(rows: Iterable[Row], direction: str) -> dict[str, float]:
    return _by_person((row, row.result.directions[direction].c) for row in rows if row.result)


def _control(rows: Iterable[Row], direction: str) -> dict[str, float]:
    return _by_person((row, row.control.c[direction]) for row in rows if row.control)


def _by_person(values: Iterable[tuple[Row, float]]) -> dict[str, float]:
    found = defaultdict(list)
    for row, value in values:
        found[row.entry.person].append(value)
    return {person: fmean(each) for person, each in found.items()}


def _sample(values: Mapping[str, float]) -> Sample:
    numbers = list(values.values())
    return Sample(values, median(numbers), median_interval(numbers))


def _within(group: str, period: str | None) -> str:
    return ", ".join(filter(None, (group, period)))


def _notes(cohort: Cohort, split: Split, cells: Sequence[Cell]) -> Iterator[str]:
    if not cells:
        return
    if not cohort.is_complete:
        yield "Some results are still to come or out of date, and are not counted. Run all."
    if failed := sum(row.state == "failed" for row in cohort.rows):
        yield f"{wording.counted(failed, 'failed row is', 'failed rows are')} not counted."
    if any(len({row.entry.person for row in rows}) < len(rows) for rows in split.values()):
        yield "A participant with several recordings counts once, with the mean of their c."
    counted = [row for rows in split.values() for row in rows]
    if warned := sum(bool(row.warnings) for row in counted):
        yield f"The table has warnings for {warned} of the {len(counted)} rows that are counted."
    if any(cell.own.interval is None for cell in cells):
        yield "A median of fewer than six people has no 95 % interval, only a range."
    yield "The tests are two-sided, and are not adjusted for one another unless they say so."
