"""Both indices in a window that slides along the recording, each with its own shift test."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from cdvec.analysis.over_time.readings import TestedIndex
from cdvec.analysis.over_time.spacing import WindowSpacing
from cdvec.method.engines import choose_engine
from cdvec.method.measuring import measure
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress
from cdvec.signals.plan import Plan
from cdvec.signals.prepare import prepare

TOO_LITTLE = "Too little usable data."


@dataclass(frozen=True)
class Window:
    centre_s: float
    readings: Mapping[str, TestedIndex] = field(default_factory=dict)
    """By direction; empty in a gap."""
    gap: str = ""
    """Why there are no readings."""


def analyse_windows(
    plan: Plan, layout: WindowSpacing, *, engine: str = "auto", progress: Progress = SILENT
) -> Iterator[Window]:
    """Each window in time order, as it is ready. The signals are prepared once, as a whole."""
    chosen_engine = choose_engine(engine)
    prepared = prepare(plan, progress.part(0, 0.1, "Preparing the signals"))
    sliding = progress.part(0.1, 1, "Comparing segments")
    for index, starts in enumerate(layout.starts):
        centre_s, step = float(layout.centres_s[index]), sliding.step(index, len(layout.starts))
        step.update(0)
        if starts is None:
            yield Window(centre_s, gap=TOO_LITTLE)
            continue
        try:
            inside = replace(prepared, starts=starts)
            coupling = measure(inside, layout.recipe, chosen_engine, progress=step)
        except CdvecError as error:
            yield Window(centre_s, gap=str(error))
        else:
            readings = {key: TestedIndex.of(each) for key, each in coupling.directions.items()}
            yield Window(centre_s, readings)
