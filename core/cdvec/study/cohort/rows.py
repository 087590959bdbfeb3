"""A study read as a tidy table: one row for each recording and each of its periods.

The cohort, the Over Time view and the reports all show these rows.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal

from cdvec.model import sentences, wording
from cdvec.model.marks import Period
from cdvec.model.result import DIRECTIONS, Names, Result
from cdvec.study.cohort.design import Design, Member, design_of, usual_names
from cdvec.study.cohort.lengths import CommonLength
from cdvec.study.cohort.notes import cohort_warnings, shares_pace
from cdvec.study.current import is_older, last_result
from cdvec.study.model import Entry, Study
from cdvec.study.outcomes import Control

RowStatus = Literal["new", "reviewed", "analysed", "older", "stale", "failed"]
"""An older result has today's inputs but an older method. A stale one has other inputs."""


@dataclass(frozen=True, eq=False)
class Row:
    """A whole recording or one of its periods, with what was found in it."""

    entry: Entry
    period: Period | None
    """None for the whole recording."""
    state: RowStatus
    result: Result | None = None
    """Never a stale one."""
    error: str = ""
    is_too_short: bool = False
    """Whether it is too short for the common length, so that its c does not compare."""
    control: Control | None = None
    partner: Entry | None = None
    """Whose heart the control used."""
    control_error: str = ""
    adjusted_p: Mapping[str, float] = field(default_factory=dict)
    """By direction: Benjamini–Hochberg, across the recordings that have this period."""
    rhythm_adjusted_p: Mapping[str, float] = field(default_factory=dict)
    is_counted: bool = True
    """Whether it is in the medians and tests. An older result is not, beside newer ones."""
    is_at_length: bool = True
    """False while its c still has to be found at the cohort's present length."""
    stale_result: Result | None = None
    clipping: str = ""
    """Says so if only some of the period lies in the stretch that is analysed."""

    @property
    def title(self) -> str:
        return self.entry.label + (f", {self.period.name}" if self.period else "")

    @property
    def is_compared(self) -> bool:
        """Whether its c compares with that of the other rows."""
        return bool(self.result) and self.is_counted and self.is_at_length and not self.is_too_short

    @property
    def warnings(self) -> list[str]:
        if self.result is None:
            return []
        result, notes = self.result, [sentences.OLDER_METHOD] if self.state == "older" else []
        if self.clipping:
            notes.append(self.clipping)
        if self.is_too_short:
            notes.append("Far shorter than the others, so its c does not compare.")
        if self.state == "analysed" and not self.is_at_length:
            notes.append("Its c is not yet at the common length. Analyse it with the others again.")
        # With no separate answer on rhythm, the cut reaches the headline.
        if result.recipe.uses_beats and self.left_out_seconds > result.usable_seconds / 4:
            notes.append(
                f"For equal length, c, p and the verdict leave out "
                f"{wording.duration(self.left_out_seconds)} of its usable data."
            )
        notes += dict.fromkeys(text for answer in result.answers for text in answer.warnings)
        if self.control_error:
            notes.append(f"The control failed: {self.control_error}")
        return notes

    @property
    def left_out_seconds(self) -> float:
        """The usable time that equal length left out of c."""
        return self.result.excluded_seconds.get("equalised", 0.0) if self.result else 0.0


@dataclass(frozen=True, eq=False)
class Cohort:
    rows: tuple[Row, ...]
    names: Names
    lengths: tuple[CommonLength, ...]
    """Empty when equal length is off, or nothing has been measured."""
    warnings: tuple[str, ...]
    is_complete: bool
    """Whether every row and control has either failed or been analysed, all by one method."""

    @property
    def has_older(self) -> bool:
        return any(row.state == "older" for row in self.rows)

    @property
    def is_older_method(self) -> bool:
        """Whether all results are by an older method. Those have c, but may have no strength."""
        return self.has_older and not any(row.state == "analysed" for row in self.rows)

    @property
    def shares_pace(self) -> bool:
        """Whether people breathe to one metronome, which makes the swapped control no null."""
        return shares_pace(self.rows)

    def rows_of(self, entry_id: str | None) -> list[Row]:
        """List one recording's rows: the whole, then its periods in time order."""
        return [row for row in self.rows if row.entry.id == entry_id]

    def periods_of(self, entry_id: str | None) -> list[Row]:
        return self.rows_of(entry_id)[1:]


def cohort_of(study: Study) -> Cohort:
    """Read a study as a table, without reading any file."""
    design = design_of(study)
    analysed = {each: each.result for each in design.members if each.result}
    counted = {each: result for each, result in analysed.items() if not is_older(result)}
    if not counted:
        counted = analysed
    adjusted = _adjusted_p(counted)
    for_rhythm = _adjusted_p({each: of.rhythm for each, of in counted.items() if of.rhythm})
    rows = tuple(
        replace(
            _row(study, member, design),
            adjusted_p=adjusted[member],
            rhythm_adjusted_p=for_rhythm[member],
            # Without a strength, only c at the common length can be compared.
            is_counted=member in counted
            and (
                counted[member].y_to_x.strength is not None
                or (member.is_at_length and not member.is_too_short)
            ),
        )
        for member in design.members
    )
    is_complete = len(counted) == len(analysed) and all(map(_is_settled, rows))
    names = usual_names(member.extent.names for member in design.members if member.extent)
    warnings = (*cohort_warnings(study.entries, rows), *design.warnings)
    return Cohort(rows, names, design.lengths, warnings, is_complete)


def _row(study: Study, member: Member, design: Design) -> Row:
    part, result = member.part, member.result
    stale = None if result or member.error else last_result(study, part)
    state: RowStatus = "reviewed" if part.entry.reviewed else "new"
    if result:
        state = "older" if is_older(result) else "analysed"
    elif member.error or stale:
        state = "stale" if stale else "failed"
    row = Row(
        part.entry,
        part.period,
        state,
        result,
        member.error,
        member.is_too_short,
        is_at_length=member.is_at_length,
        stale_result=stale,
        clipping=part.clipping,
    )
    if member not in design.partners:
        return row
    row, outcome = replace(row, partner=design.partners[member].part.entry), design.controls[member]
    if result is None or (outcome.value and outcome.value.is_older_method != is_older(result)):
        return row
    return replace(row, control=outcome.value, control_error=outcome.error)


def _is_settled(row: Row) -> bool:
    """Whether the row can be exported. An older one is exported as it was, whatever it lacks."""
    has_control = bool(row.control or row.control_error or not row.partner)
    return bool(row.error) or row.state == "older" or (row.is_at_length and has_control)


def _adjusted_p(answers: Mapping[Member, Result]) -> dict[Member, dict[str, float]]:
    families: dict[tuple[str, str | None], dict[Member, float]] = defaultdict(dict)
    for member, answer in answers.items():
        for direction in DIRECTIONS:
            if (p := answer.directions[direction].p) is not None:
                families[direction, member.part.occasion][member] = p
    adjusted: dict[Member, dict[str, float]] = defaultdict(dict)
    for (direction, _), family in families.items():
        for member, p in zip(family, _benjamini_hochberg(tuple(family.values())), strict=True):
            adjusted[member][direction] = p
    return adjusted


@lru_cache(64)
def _benjamini_hochberg(p_values: tuple[float, ...]) -> tuple[float, ...]:
    # One p needs no adjusting, which spares a single recording the slow import.
    if len(p_values) == 1:
        return p_values
    from scipy.stats import false_discovery_control

    return tuple(false_discovery_control(p_values).tolist())
