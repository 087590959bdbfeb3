"""The first page of a recording's report: the answers, what could change them, and one figure."""

from collections.abc import Iterator

from cdvec.model import sentences, wording
from cdvec.model.cautions import distinct_cautions
from cdvec.model.result import Result
from cdvec.reports.content import Block, Bullets, Column, Table, Text, number, section
from cdvec.reports.figures.summary import summary_picture
from cdvec.reports.phrases import sentences_on, short_arrow


def summary_page(result: Result) -> Iterator[Block]:
    yield Text(result.summary, "verdict")
    on_shape = f"ECG shape: {sentences.answer_sentence(result)}" if result.rhythm else ""
    if on_shape:
        yield Text(on_shape)
    if result.recipe.is_older_method:
        yield Text(f"Made by an older method, in cdvec {result.version}, which Methods describes.")
    yield _answer_table(result)
    to_check = [each.text for each in distinct_cautions(result) if each.rank != "note"]
    to_check = [text for text in to_check if text not in result.summary + on_shape]
    yield from section("What to check", Bullets(to_check))
    if result.physiology:
        yield from section("Physiology", *map(Text, sentences_on(result.physiology)))
    yield summary_picture(result)


def _answer_table(result: Result) -> Table:
    rows = [
        [
            short_arrow(answer.names, key),
            sentences.strength_text(answer, key),
            wording.index(each.c),
            wording.index(each.m),
            sentences.reason_line(answer, key),
        ]
        for answer in result.answers
        for key, each in answer.directions.items()
    ]
    headline = result.headline
    return Table(
        f"Each direction, from {wording.duration(headline.usable_seconds)} of usable data out of "
        f"{wording.duration(headline.recipe.duration_s)}. Strength, given with its 95 % interval, "
        "compares between recordings of any length. c and M are the published method's indices.",
        [
            Column("Direction", 2.7),
            number("Strength", 2.5),
            number("c", 0.85),
            number("M", 0.85),
            Column("Test", 4.4),
        ],
        rows,
    )
