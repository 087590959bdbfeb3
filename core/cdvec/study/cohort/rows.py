"""A study read as a tidy table: one row for each recording and each of its periods."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from cdvec.model import wording
from cdvec.model.marks import Period
from cdvec.model.result import DIRECTIONS, Names, Result
from cdvec.study.cohort.design import Design, Member, control_key, design_of, usual_names
from cdvec.study.cohort.lengths import CommonLength
from cdvec.study.model import Control, Entry, Study

RowStatus = Literal["new", "reviewed", "analysed", "stale", "failed"]


@dataclass(frozen=True, eq=False)
class Row:
    entry: Entry
    period: Period | None
    """None for the whole recording."""
    state: RowStatus
    result: Result | None
    """Never a stale one."""
    error: str
    is_too_short: bool
    """Analysed at its own length, and left out of medians and tests."""
    control: Control | None
    partner: Entry | None
    """Whose heart the control used."""
    control_error: str
    adjusted_p: Mapping[str, float]
    """By direction: Benjamini–Hochberg, across the recordings that have this period."""

    @property
    def title(self) -> str:
        return self.entry.label + (f", {self.period.name}" if self.period else "")

    @property
    def is_compared(self) -> bool:
        return self.result is not None and not self.is_too_short

    @property
    def warnings(self) -> list[str]:
        notes = list(self.result.warnings) if self.result else []
        if self.is_too_short:
            notes.insert(0, "Far shorter than the others, so left out of the comparisons.")
        if self.control_error:
            notes.append(f"The control failed: {self.control_error}")
        return notes

    @property
    def left_out_seconds(self) -> float:
        """The usable time that equal length left out."""
        return self.result.excluded_seconds.get("equalised", 0.0) if self.result else 0.0


@dataclass(frozen=True, eq=False)
class Cohort:
    rows: tuple[Row, ...]
    names: Names
    lengths: tuple[CommonLength, ...]
    """Empty when equal length is off, or nothing has been measured."""
    warnings: tuple[str, ...]
    is_complete: bool
    """Whether every row and control is either analysed or failed."""


def cohort_of(study: Study) -> Cohort:
    """Follows from the study alone, and reads no file."""
    design = design_of(study)
    adjusted = _adjusted_p(design.members)
    rows = tuple(_row(member, design, adjusted[member]) for member in design.members)
    names = usual_names(member.extent.names for member in design.members if member.extent)
    is_complete = all(
        row.error or (row.result and (row.control or row.control_error or not row.partner))
        for row in rows
    )
    warnings = (
        *design.warnings,
        *_mixed_settings(rows),
        *_copies(study.entries),
        *_examples(study.entries),
    )
    return Cohort(rows, names, design.lengths, warnings, is_complete)


def benjamini_hochberg(p_values: Sequence[float]) -> list[float]:
    order = np.argsort(p_values)[::-1]
    scaled = np.asarray(p_values)[order] * len(order) / np.arange(len(order), 0, -1)
    return np.minimum.accumulate(scaled)[np.argsort(order)].tolist()


def _row(member: Member, design: Design, adjusted_p: dict[str, float]) -> Row:
    part, partner = member.part, design.partners.get(member)
    control = None
    if partner and member.result:
        control = design.known.outcome(part, "control", control_key(part, partner.part))
    return Row(
        entry=part.entry,
        period=part.period,
        state=_state(member, design),
        result=member.result,
        error=member.error,
        is_too_short=member.is_too_short,
        control=control.control if control else None,
        partner=partner.part.entry if partner else None,
        control_error=control.error if control else "",
        adjusted_p=adjusted_p,
    )


def _state(member: Member, design: Design) -> RowStatus:
    if member.error:
        return "failed"
    if member.result:
        return "analysed"
    if design.known.had_result(member.part):
        return "stale"
    return "reviewed" if member.part.entry.reviewed else "new"


def _adjusted_p(members: Sequence[Member]) -> dict[Member, dict[str, float]]:
    families: dict[object, dict[Member, float]] = defaultdict(dict)
    adjusted: dict[Member, dict[str, float]] = {member: {} for member in members}
    for direction in DIRECTIONS:
        families.clear()
        for member in members:
            if member.result and (p := member.result.directions[direction].p) is not None:
                families[member.part.occasion][member] = p
        for family in families.values():
            for member, p in zip(family, benjamini_hochberg(list(family.values())), strict=True):
                adjusted[member][direction] = p
    return adjusted


def _mixed_settings(rows: Sequence[Row]) -> list[str]:
    """The raw preset keeps each file's rate, and short recordings lower k2."""
    warnings = []
    for label, name in (("The sampling rate", "rate_hz"), ("k2", "k2")):
        for is_whole in (True, False):
            values = [
                getattr(row.result.recipe, name)
                for row in rows
                if row.result and row.is_compared and (row.period is None) == is_whole
            ]
            if values and max(values) > 1.02 * min(values):
                warnings.append(
                    f"{label} differs between {'recordings' if is_whole else 'periods'}, from "
                    f"{min(values):g} to {max(values):g}, so their indices do not compare well."
                )
    return warnings


def _examples(entries: Sequence[Entry]) -> list[str]:
    simulated = [entry.label for entry in entries if entry.sources[0].path is None]
    if not 0 < len(simulated) < len(entries):
        return []
    return [f"The example {wording.quoted_list(simulated)} is counted as a person. Remove it."]


def _copies(entries: Sequence[Entry]) -> list[str]:
    read = [entry for entry in entries if entry.sources[0].checksum]
    counts = Counter((entry.recording_key, entry.x, entry.y) for entry in read)
    warnings = []
    for key in (key for key, count in counts.items() if count > 1):
        copies = [entry for entry in read if (entry.recording_key, entry.x, entry.y) == key]
        if len({entry.person for entry in copies}) > 1:
            names = wording.quoted_list(entry.label for entry in copies)
            warnings.append(
                f"{names} hold the very same data, yet count as different people. "
                "Remove the copies."
            )
    return warnings
