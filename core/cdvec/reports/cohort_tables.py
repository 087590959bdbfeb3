"""The tables of the report on a cohort."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import mode

from cdvec.model import sentences, wording
from cdvec.model.result import EXCLUSION_TITLES, Caution
from cdvec.reports import provenance
from cdvec.reports.content import Column, Table, number
from cdvec.study.cohort.problems import distinct_titles, gist, problems_in
from cdvec.study.cohort.rows import Row
from cdvec.study.cohort.summary import Summary
from cdvec.study.cohort.variables import CouplingVariable, Variable

INTERVALS = "with its 95 % interval, or its range below six people"
MOST_TESTS_UNDER_MEDIANS = 3
NUMBER_WIDTHS = {"S": 12.9, "c": 12.9, "p": 11.5, "q": 10.5}
"""In millimetres of a 170 mm page, as are the other widths in tables of recordings."""


def unbroken(text: str) -> str:
    """Keep "p = 0.01" and its like on one line."""
    return re.sub(" ([=<]) ", "\N{NO-BREAK SPACE}\\1\N{NO-BREAK SPACE}", text)


def median_table(summary: Summary, variables: Sequence[Variable]) -> Table:
    cells = [cell for cell in summary.cells if cell.variable in variables]
    is_coupling = isinstance(variables[0], CouplingVariable)
    return Table(
        f"The median {variables[0].noun if is_coupling else 'of each measure'}, {INTERVALS}.",
        [
            Column("Direction" if is_coupling else "Measure", 2.5),
            Column("Who", 2.4),
            number("n", 0.6),
            Column("Median", 2.6),
            Column("Control", 2.6),
        ],
        [
            [
                cell.variable.title,
                cell.title,
                str(len(cell.own.values)),
                cell.own.in_words(cell.variable),
                cell.control.in_words(cell.variable) if cell.control else "",
            ]
            for cell in cells
        ],
    ).without_empty_columns()


def physiology_table(summary: Summary, measures: Sequence[Variable], *, in_periods: bool) -> Table:
    """A line for each group or period, and one for the p values of each of the first tests."""
    lines: dict[str, dict[Variable, str]] = {}
    tests: dict[str, dict[Variable, str]] = {}
    for each in measures:
        for cell in summary.cells_of(each, in_periods=in_periods):
            people, size = len(cell.own.values), len(summary.people_in(cell.group, cell.period))
            text = cell.own.in_words(each, with_unit=False)
            fewer = f", n = {people}" if people < size else ""
            lines.setdefault(f"{cell.title} (n = {size})", {})[each] = text + fewer
        for test in summary.comparisons_of(each):
            if test.can_tell and test.in_periods == in_periods:
                tests.setdefault(test.title, {})[each] = test.p_label
    has_gaps = any(
        "n = " in line.get(each, "n = 0") for line in lines.values() for each in measures
    )
    lines.update(list(tests.items())[:MOST_TESTS_UNDER_MEDIANS])
    return Table(
        f"The physiology: each median, {INTERVALS}."
        + " Where a value or a person is missing, the section Physiology says why." * has_gaps,
        [Column("Who", 1.1), *(Column(each.axis) for each in measures)],
        [[title, *(line.get(each, "–") for each in measures)] for title, line in lines.items()],
    )


def comparison_table(summary: Summary, variables: Sequence[Variable]) -> Table:
    tests = [each for variable in variables for each in summary.comparisons_of(variable)]
    title = "Direction" if isinstance(variables[0], CouplingVariable) else "Measure"
    return Table(
        "The tests, with each person counted once.",
        [Column(title, 1.4), Column("Finding", 6)],
        [[each.variable.title, unbroken(f"{each.finding} {each.figures}.")] for each in tests],
    )


def recording_table(rows: Sequence[Row], directions: Sequence[CouplingVariable]) -> Table:
    """Each row's figures for one answer."""

    def line(row: Row) -> Iterator[str]:
        answer = directions[0].answer(row)
        yield row.title + " †" * (row.is_too_short and not directions[0].is_rhythm)
        yield row.entry.group
        for each in directions:
            found = answer.directions[each.direction] if answer else None
            yield from map(wording.index, (found.strength, found.c) if found else (None, None))
            yield from each.p_texts(row)
        if answer is None:
            yield "No answer" if row.result else "Failed"
        else:
            arrows = {answer.names.arrow("y_to_x"): "→", answer.names.arrow("x_to_y"): "←"}
            yield arrows.get(verdict := sentences.short_verdict(answer), verdict)

    columns = [_participant_column(rows), Column("Group", 13)]
    for arrow in "→←":
        columns += [number(f"{name} {arrow}", width) for name, width in NUMBER_WIDTHS.items()]
    caption = (
        f"Each recording and period. → is {directions[0].title}, and ← the reverse. "
        "S is the strength. q is p adjusted for false discoveries across the recordings; "
        "the verdict rests on p."
    )
    if not directions[0].is_rhythm and any(row.is_too_short for row in rows):
        caption += " † Too short for its c to compare with the others'."
    lines = [list(line(row)) for row in rows]
    return Table(caption, [*columns, Column("Verdict", 23)], lines).without_empty_columns()


def caution_table(rows: Sequence[Row]) -> Table:
    """Every caution and who has it. The same advice is given only once."""
    titles, lines, advised = distinct_titles(rows), [], set()
    for problem in problems_in(rows):
        sharing: dict[Caution, list[str]] = {}
        for row, cautions in problem.cautions.items():
            for each in cautions:
                sharing.setdefault(replace(each, time_s=None), []).append(titles[row])
        for caution, some in sharing.items():
            advice = caution.text.removeprefix(gist(caution))
            who = "All" if len(some) == len(rows) > 1 else "; ".join(some)
            lines.append([problem.title, who, gist(caution) if advice in advised else caution.text])
            advised.add(advice)
    columns = [Column("Kind", 30), _participant_column(rows), Column("What was found", 100)]
    return Table("The failures and cautions, the gravest kinds first.", columns, lines)


def time_table(rows: Sequence[Row]) -> Table:
    """Each row's stretch, split into the time that was analysed and the time left out."""
    answers = {row: row.result.headline for row in rows if row.result}
    causes = [
        cause
        for cause in EXCLUSION_TITLES
        if any(each.excluded_seconds.get(cause, 0) >= 0.05 for each in answers.values())
    ]
    names, lines = distinct_titles(rows), []
    for row, answer in answers.items():
        start_s, length_s = answer.recipe.start_s, answer.recipe.duration_s
        lost = (answer.excluded_seconds.get(cause, 0) for cause in causes)
        seconds = (f"{each:.1f}" for each in (length_s, answer.usable_seconds, *lost))
        shape = f"{row.result.usable_seconds:.1f}" if row.result and row.result.rhythm else ""
        lines.append(
            [names[row], *map(wording.clock, (start_s, start_s + length_s)), *seconds, shape]
        )
    titles = ["From", "To", "Length", "Analysed", *map(EXCLUSION_TITLES.__getitem__, causes)]
    caption = (
        "Each stretch's length in seconds, split into what was analysed and what was left out."
    )
    if any(line[-1] for line in lines):
        caption += " That is for the rhythm; the last column is the time behind the shape's c."
    if "equalised" in causes:
        caption += " The strength and the physiology also use the time beyond the equal length."
    if any(row.period for row in answers):
        caption += " A period is part of its recording's stretch, so lines must not be added up."
    columns = [_participant_column(rows), *(number(title, 16) for title in (*titles, "Shape"))]
    return Table(caption, columns, lines).without_empty_columns()


def source_table(rows: Sequence[Row], *, identify: bool) -> Table:
    channels = {
        row: f"x “{row.result.recipe.x}”, y “{row.result.recipe.y}”" for row in rows if row.result
    }
    usual = mode(channels.values()) if channels else ""

    def described(row: Row) -> Iterator[str]:
        for source in row.entry.sources:
            yield provenance.checksum_of(source)
            yield provenance.choices_of(source, identify=identify)
            yield str(source.path or "") if identify else ""
        if row.entry.offset_s is not None:
            yield f"offset {row.entry.offset_s:g} s"
        if channels.get(row, usual) != usual:
            yield channels[row]

    return Table(
        f"The recordings. Unless stated, the channels are {usual}. {provenance.CHECKSUM_NOTE}",
        [Column("Participant"), Column("SHA-256, and how the files were read", 2.1)],
        [
            [title, "; ".join(filter(None, described(row)))]
            for row, title in distinct_titles(rows).items()
        ],
    )


def _participant_column(rows: Sequence[Row]) -> Column:
    """Wide enough for the longest code, which would read as another if broken across lines."""
    longest = max(len(row.title) for row in rows)
    return Column("Participant", min(max(1.75 * longest, 22), 44))
