"""The passages that the reports and the command line share."""

from collections import defaultdict
from collections.abc import Iterator

from cdvec.model.physiology import MEASURES, Physiology
from cdvec.model.result import Names
from cdvec.model.wording import shortened

HOW_TO_READ = (
    "A driver leaves its trace in what it drives: moments that look alike in the driven signal are "
    "then alike in the driver too. The index c measures that, and is near 0 without coupling. It "
    "grows with the length of the data, so compare recordings by strength, which does not, and "
    "only under equal settings. Breathing can show in an ECG's shape merely by moving an "
    "electrode, so only the rhythm says whether it drives the heart. "
    "A link need not be physiological, two signals cannot rule out a third "
    "that drives both, and finding no coupling does not show that there is none."
)


def short_arrow(names: Names, direction: str) -> str:
    return Names(shortened(names.x, 18), shortened(names.y, 18)).arrow(direction)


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
