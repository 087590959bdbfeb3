"""The passages and table parts that the reports on a recording and on a cohort share."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from cdvec.model import wording
from cdvec.model.physiology import MEASURES, Physiology
from cdvec.model.result import EXCLUSION_TITLES, Caution, Names, Result
from cdvec.model.sentences import short_verdict
from cdvec.reports.content import Column, Table, number
from cdvec.reports.fonts import shortened
from cdvec.study.cohort.rows import Row

METHOD_IN_BRIEF = (
    "compared by cross-distance vectors (Brešar and Boškoski, arXiv:2210.09000) with the {} preset"
)
HOW_TO_READ = (
    "A driver leaves its trace in what it drives: moments that look alike in the driven signal are "
    "then alike in the driver too. The index c measures that, and is near 0 without coupling. It "
    "grows with the length of the data, so compare recordings by strength, which does not, and "
    "only under equal settings. Breathing can show in an ECG's shape merely by moving an "
    "electrode, so only the rhythm says whether it drives the heart. "
    "A link need not be physiological, two signals cannot rule out a third "
    "that drives both, and finding no coupling does not show that there is none."
)


def c_column(names: Names, direction: str) -> Column:
    return number(f"c, {short_arrow(names, direction)}", 1.6)


def short_arrow(names: Names, direction: str) -> str:
    return Names(shortened(names.x, 18), shortened(names.y, 18)).arrow(direction)


def c_and_p(row: Row, direction: str) -> list[str]:
    if row.result is None:
        return ["–", "–"]
    found = row.result.directions[direction]
    return [wording.index(found.c), wording.p_value(found.p)]


def status_of(row: Row) -> str:
    if row.result:
        return short_verdict(row.result)
    return {"stale": "Out of date", "failed": "Failed"}.get(row.state, "Not analysed")


def time_table(results: Sequence[Result]) -> Table:
    seconds = {"Analysed": sum(result.usable_seconds for result in results)}
    for result in results:
        for cause, lost in result.excluded_seconds.items():
            key = f"Left out: {EXCLUSION_TITLES[cause].lower()}"
            seconds[key] = seconds.get(key, 0) + lost
    seconds["In all"] = total = sum(seconds.values())
    summed = f", summed over {len(results)} analyses" if len(results) > 1 else ""
    return Table(
        f"Analysed and excluded time{summed}. Time with two causes counts once.",
        [Column("Use", 4), number("Time (s)"), number("Share (%)")],
        [[use, f"{each:.1f}", f"{100 * each / total:.1f}"] for use, each in seconds.items()],
    )


def distinct_cautions(result: Result) -> list[Caution]:
    """The cautions of both answers, each once."""
    found = {each.text: each for answer in result.answers[::-1] for each in answer.cautions}
    return sorted(found.values(), key=lambda each: each.rank != "headline")


def sentences_on(physiology: Physiology) -> Iterator[str]:
    """The measures in one sentence, then why any are missing."""
    known = [
        f"{measure.title} {measure.text(value)}"
        for name, measure in MEASURES.items()
        if (value := getattr(physiology, name)) is not None
    ]
    if known:
        yield f"{'; '.join(known)}."
    titles = defaultdict(list)
    for name, reason in physiology.reasons.items():
        titles[reason].append(MEASURES[name].title)
    yield from (f"Not given: {', '.join(some)}. {reason}" for reason, some in titles.items())
