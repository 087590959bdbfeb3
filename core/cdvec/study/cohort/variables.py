"""The numbers that a cohort's people can be compared on: coupling and physiology."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from cdvec.model import sentences, wording
from cdvec.model.physiology import MEASURES, Measure
from cdvec.model.result import DIRECTIONS, Names, Result
from cdvec.model.wording import shortened
from cdvec.study.cohort.design import usual_names
from cdvec.study.cohort.rows import Cohort, Row

Index = Literal["strength", "c"]


@dataclass(frozen=True)
class CouplingVariable:
    """An index in one direction, of either the rhythm's answer or the top-level one."""

    index: Index
    direction: str
    is_rhythm: bool
    names: Names

    @property
    def column(self) -> str:
        """Its name in results.csv."""
        return f"{'rhythm_' if self.is_rhythm else ''}{self.index}_{self.direction}"

    @property
    def topic(self) -> str:
        """The same for both directions."""
        return f"{self.names.y} ↔ {self.names.x}"

    @property
    def title(self) -> str:
        return self.names.arrow(self.direction)

    @property
    def noun(self) -> str:
        return self.index

    @property
    def axis(self) -> str:
        return "c" if self.index == "c" else "Strength"

    def number(self, value: float | None) -> str:
        return wording.index(value)

    def text(self, value: float | None) -> str:
        return self.number(value)

    def answer(self, row: Row) -> Result | None:
        """A recording without a rhythm has no answer on it: its shape must never stand in."""
        return row.result and (row.result.rhythm if self.is_rhythm else row.result)

    def found_in(self, rows: Iterable[Row]) -> int:
        """How many of the rows' own verdicts claim this direction, or a link either way round."""
        answers = filter(None, map(self.answer, rows))
        return sum(
            sentences.is_accepted(one, self.direction) or is_undirected(one) for one in answers
        )

    def may_be_echo(self, rows: Sequence[Row]) -> bool:
        """Whether the opposite direction is found more than twice as often as this one."""
        (opposite,) = set(DIRECTIONS) - {self.direction}
        return replace(self, direction=opposite).found_in(rows) > 2 * self.found_in(rows)

    def value(self, row: Row) -> float | None:
        """None if there is none, or if it is a c that is not at the common length."""
        answer = self.answer(row)
        if answer is None or (self.index == "c" and not row.is_compared):
            return None
        found = answer.directions[self.direction]
        return found.c if self.index == "c" else found.strength

    def p_texts(self, row: Row) -> tuple[str, str]:
        """The row's own p for a table's cell, and the same adjusted across the recordings."""
        answer = self.answer(row)
        if answer is None or (p := answer.directions[self.direction].p) is None:
            return "–", "–"
        is_smallest = "≤" in sentences.p_text(answer, self.direction)
        adjusted = row.rhythm_adjusted_p if self.is_rhythm else row.adjusted_p
        return "≤" * is_smallest + wording.p_value(p), wording.p_value(adjusted.get(self.direction))

    def control(self, row: Row) -> float | None:
        control = row.control and (row.control.rhythm if self.is_rhythm else row.control)
        return getattr(control, self.index).get(self.direction) if control else None


@dataclass(frozen=True)
class PhysiologyVariable:
    """One of the measures of heart and breathing."""

    column: str
    measure: Measure

    @property
    def topic(self) -> str:
        return self.measure.title

    @property
    def title(self) -> str:
        return self.measure.title

    @property
    def noun(self) -> str:
        """The title inside a sentence, where an abbreviation keeps its capitals."""
        return self.title.lower() if self.title[1:].islower() else self.title

    @property
    def axis(self) -> str:
        return f"{self.title} ({self.measure.unit})" if self.measure.unit else self.title

    def number(self, value: float | None) -> str:
        return self.text(value).removesuffix(self.measure.unit).strip()

    def text(self, value: float | None) -> str:
        """The number with its unit."""
        return self.measure.text(value)

    def value(self, row: Row) -> float | None:
        physiology = row.result and row.result.physiology
        return getattr(physiology, self.column) if physiology else None

    def control(self, row: Row) -> None:
        return None


Variable = CouplingVariable | PhysiologyVariable
PHYSIOLOGY = tuple(PhysiologyVariable(*item) for item in MEASURES.items())


def coupling_variables(cohort: Cohort) -> list[CouplingVariable]:
    """Both directions of each answer, the rhythm's first.

    Results of release 1 have no strength, so a cohort of those alone is compared on c.
    """
    results = [row.result for row in cohort.rows if row.result and row.is_counted]
    has_strength = any(each.headline.y_to_x.strength is not None for each in results)
    index: Index = "strength" if has_strength or not results else "c"
    answers = {False: cohort.names}
    if rhythms := [each.rhythm.names for each in results if each.rhythm]:
        answers = {True: usual_names(rhythms), **answers}
    return [
        CouplingVariable(index, direction, is_rhythm, Names(shortened(names.x), shortened(names.y)))
        for is_rhythm, names in answers.items()
        for direction in DIRECTIONS
    ]


def topics_of(cohort: Cohort) -> dict[str, list[Variable]]:
    """What can be shown together: an answer's two directions, or one measure that anyone has."""
    topics: dict[str, list[Variable]] = {}
    measured = (
        each for each in PHYSIOLOGY if any(each.value(row) is not None for row in cohort.rows)
    )
    variables: list[Variable] = [*coupling_variables(cohort), *measured]
    for variable in variables:
        topics.setdefault(variable.topic, []).append(variable)
    return topics


def is_undirected(answer: Result) -> bool:
    """Whether the answer is a link that would look the same either way round."""
    reasons = (each.reason for each in answer.directions.values())
    return answer.verdict == "synchronised" or "undirected" in reasons
