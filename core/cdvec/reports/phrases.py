"""The passages and table parts that the reports on a recording and on a cohort share."""

from collections.abc import Sequence

from cdvec import palette, wording
from cdvec.reports.content import Column, Table, number
from cdvec.result import Names, Result

HOW_TO_READ = (
    "A driver leaves its trace in what it drives: moments that look alike in the driven signal are "
    "then alike in the driver too. The index c measures that, and is near 0 without coupling. It "
    "grows with the length of the data and depends on the settings, so compare it only at equal "
    "length and settings. A link need not be physiological, two signals cannot rule out a third "
    "that drives both, and finding no coupling does not show that there is none."
)


def index_columns(names: Names) -> list[Column]:
    return [
        column
        for key in palette.DIRECTION
        for column in (number(f"c, {names.arrow(key)}", 1.3), number("p", 0.8))
    ]


def index_cells(result: Result | None) -> list[str]:
    if result is None:
        return ["–"] * 4
    return [
        cell
        for each in result.directions.values()
        for cell in (wording.index(each.c), wording.p_value(each.p))
    ]


def time_table(results: Sequence[Result]) -> Table:
    seconds = {"Analysed": sum(result.usable_seconds for result in results)}
    for result in results:
        for cause, lost in result.excluded_seconds.items():
            key = f"Left out: {cause[0].lower()}{cause[1:]}"
            seconds[key] = seconds.get(key, 0) + lost
    seconds["In all"] = total = sum(seconds.values())
    summed = f", summed over {len(results)} analyses" if len(results) > 1 else ""
    return Table(
        f"Analysed and excluded time{summed}. Time with two causes counts once.",
        [Column("Use", 4), number("Time (s)"), number("Share (%)")],
        [[use, f"{each:.1f}", f"{100 * each / total:.1f}"] for use, each in seconds.items()],
    )
