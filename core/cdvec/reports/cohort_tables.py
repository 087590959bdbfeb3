"""The tables of the report on a cohort."""

from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import mode

from cdvec.model import wording
from cdvec.model.result import DIRECTIONS, Names
from cdvec.reports import provenance
from cdvec.reports.content import Column, Table, number
from cdvec.reports.phrases import c_and_p, c_column, status_of
from cdvec.study.cohort.rows import Cohort, Row
from cdvec.study.cohort.summary import Cell, Summary


def median_table(cells: Sequence[Cell], names: Names) -> Table:
    return Table(
        "The median of c across people, and of its control.",
        [
            Column("Direction", 1.6),
            Column("Who", 1.5),
            number("n", 0.45),
            Column("c", 3),
            Column("Control", 3),
        ],
        [
            [
                names.arrow(cell.direction),
                cell.title,
                str(len(cell.own.values)),
                cell.own.in_words,
                cell.control.in_words if cell.control else "–",
            ]
            for cell in cells
        ],
    )


def comparison_table(summary: Summary, names: Names) -> Table:
    return Table(
        "The comparisons, with each person counted once.",
        [Column("Direction", 1.6), Column("Comparison", 2.2), Column("Finding", 6)],
        [
            [names.arrow(each.direction), each.title, f"{each.finding} {each.figures}."]
            for each in summary.comparisons
        ],
    )


def verdict_counts(rows: Sequence[Row]) -> str:
    counts = Counter(map(status_of, rows))
    return ", ".join(f"{verdict} ({count})" for verdict, count in counts.most_common())


def recording_table(cohort: Cohort) -> Table:
    def line(row: Row) -> Iterator[str]:
        yield row.title + (" †" if row.is_too_short else "")
        yield row.entry.group
        for key in DIRECTIONS:
            yield from c_and_p(row, key)
            yield wording.p_value(row.adjusted_p.get(key))
        yield status_of(row)

    # Broken across lines, a code would read as another.
    longest = max(len(row.title) for row in cohort.rows)
    columns = [Column("Participant", min(max(0.17 * longest, 3.2), 5)), Column("Group", 1.5)]
    for key in DIRECTIONS:
        columns += [c_column(cohort.names, key), number("p", 0.9), number("q", 0.9)]
    caption = (
        "Each recording and period. q is p adjusted for false discoveries across the recordings; "
        "the verdict rests on p."
    )
    if any(row.is_too_short for row in cohort.rows):
        caption += " † Too short to be compared with the others."
    return Table(
        caption, [*columns, Column("Verdict", 2.7)], [list(line(row)) for row in cohort.rows]
    ).without_empty_columns()


def failure_table(rows: Sequence[Row]) -> Table:
    return Table(
        "What could not be analysed.",
        [Column("Participant"), Column("Cause", 4)],
        [[row.title, row.error] for row in rows if row.error],
    )


def caution_table(rows: Sequence[Row]) -> Table:
    titles: dict[str, list[str]] = {}
    for row in rows:
        for warning in dict.fromkeys(row.warnings):
            titles.setdefault(warning, []).append(row.title)
    analysed = sum(row.result is not None for row in rows)
    return Table(
        "The cautions on single recordings.",
        [Column("Applies to"), Column("Caution", 2.6)],
        [
            ["All" if len(some) == analysed > 1 else "; ".join(some), warning]
            for warning, some in titles.items()
        ],
    )


def length_table(rows: Sequence[Row]) -> Table:
    results = [(row, row.result) for row in rows if row.result]
    causes = list(
        dict.fromkeys(cause for _, result in results for cause in result.excluded_seconds)
    )
    return Table(
        "Each recording's analysed time, and its excluded time by cause, in seconds.",
        [Column("Participant", 2), number("Segments"), number("Analysed"), *map(number, causes)],
        [
            [
                row.title,
                str(result.segments),
                f"{result.usable_seconds:.1f}",
                *(f"{result.excluded_seconds.get(cause, 0):.1f}" for cause in causes),
            ]
            for row, result in results
        ],
    )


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
        [[row.title, "; ".join(filter(None, described(row)))] for row in rows],
    )
