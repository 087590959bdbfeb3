"""The part of a recording's report on its periods and sliding windows."""

from collections.abc import Iterator, Sequence

from cdvec.model import sentences, wording
from cdvec.model.physiology import MEASURES
from cdvec.reports.content import Block, Bullets, Column, Table, number, section
from cdvec.reports.figures.windows import windows_picture
from cdvec.reports.findings import Findings
from cdvec.reports.phrases import short_arrow
from cdvec.study.cohort.notes import period_notes
from cdvec.study.cohort.rows import Row

MOST_PERIODS_ACROSS = 6
_NO_RESULT = {"stale": "Out of date", "failed": "Failed"}


def over_time(findings: Findings, *, identify: bool) -> list[Block]:
    rows = findings.rows(identify=identify)[1:]
    said = {text for answer in findings.result.answers for text in answer.warnings}
    notes = [f"“{row.period.name}” failed. {row.error}" for row in rows if row.period and row.error]
    notes += [note for note in period_notes(rows) if note not in said]
    windows = findings.windows
    return [
        *section("Periods", _coupling_table(rows), *_physiology_tables(rows), Bullets(notes)),
        *section(
            "Over time", *([windows_picture(windows, findings.entry.periods)] if windows else ())
        ),
    ]


def _coupling_table(rows: Sequence[Row]) -> Table:
    columns = [Column("Period", 2.6), Column("Direction", 2.8), number("Strength", 2.5)]
    columns += [number("c", 0.9), number("p", 1.1), Column("Verdict", 2.8)]
    caption = "The periods, each analysed by itself. Strength has its 95 % interval."
    return Table(caption, columns, [line for row in rows for line in _lines(row)])


def _lines(row: Row) -> Iterator[list[str]]:
    """A line for each direction of each answer. The period and the verdict stand only once."""
    assert row.period is not None
    start, end = wording.clock(row.period.start_s), wording.clock(row.period.end_s)
    if row.result is None:
        title = f"{row.period.name}, {start} to {end}"
        yield [title, "", "", "", "", _NO_RESULT.get(row.state, "Not analysed")]
        return
    titles = iter((row.period.name, f"{start} to {end}"))
    for answer in row.result.answers:
        verdicts = iter((sentences.short_verdict(answer),))
        for key, each in answer.directions.items():
            yield [
                next(titles, ""),
                short_arrow(answer.names, key),
                sentences.strength_text(answer, key),
                wording.index(each.c),
                sentences.p_text(answer, key).removeprefix("p ").removeprefix("= "),
                next(verdicts, ""),
            ]


def _physiology_tables(rows: Sequence[Row]) -> Iterator[Table]:
    found = [
        (row.period.name, row.result.physiology)
        for row in rows
        if row.period and row.result and row.result.physiology
    ]
    for first in range(0, len(found), MOST_PERIODS_ACROSS):
        some = found[first : first + MOST_PERIODS_ACROSS]
        reasons = dict.fromkeys(text for _, each in some for text in each.reasons.values())
        yield Table(
            f"The physiology in each period. {' '.join(reasons)}",
            [Column("Measure", 1.5), *(number(name) for name, _ in some)],
            [
                [measure.title, *(measure.text(getattr(each, name)) for _, each in some)]
                for name, measure in MEASURES.items()
            ],
        )
