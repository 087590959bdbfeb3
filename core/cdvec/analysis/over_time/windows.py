"""Both answers in a window that slides along the recording, each window with its own test."""

from collections.abc import Iterator
from dataclasses import replace

from cdvec.analysis.over_time.readings import SlidingWindows, TestedIndex, Track, Window
from cdvec.analysis.over_time.spacing import Placement, place_windows, window_centres
from cdvec.analysis.power import length_cautions
from cdvec.method.engines import choose_engine
from cdvec.method.engines.base import Engine
from cdvec.method.measuring import Prepared, measure
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Recording
from cdvec.signals.plan import Plan, make_plan, rhythm_inputs
from cdvec.signals.prepare import prepare

TOO_LITTLE = "Too little usable data."


def slide_window(
    plan: Plan,
    recording: Recording,
    window_s: float,
    *,
    engine: str = "auto",
    progress: Progress = SILENT,
) -> Iterator[SlidingWindows]:
    """Analyse the windows in time order, and yield all that is known before and after each."""
    chosen_engine, centres_s = choose_engine(engine), window_centres(plan, window_s)
    preparing = progress.part(0, 0.1, "Preparing the signals")
    own = place_windows(plan, centres_s, window_s, equal=True, progress=preparing.part(0, 0.1))
    placed, no_rhythm_reason = [(plan, own)], ""
    if for_rhythm := rhythm_inputs(plan):
        try:
            rhythm = make_plan(recording, for_rhythm, preparing.part(0.1, 0.5))
            placed.insert(0, (rhythm, place_windows(rhythm, centres_s, window_s, equal=False)))
        except CdvecError as error:
            no_rhythm_reason = str(error)
    series = [prepare(each, preparing.part(0.5, 1)) for each, _ in placed]
    tracks = tuple(_empty_track(*each) for each in placed)
    step_s = float(centres_s[1] - centres_s[0]) if len(centres_s) > 1 else window_s
    is_short = bool(length_cautions(tracks[0].recipe, tracks[0].segments, window_s))
    found = SlidingWindows(
        window_s, step_s, tuple(centres_s.tolist()), tracks, no_rhythm_reason, is_short
    )
    yield found
    for index, centre_s in enumerate(found.centres_s):
        step = progress.part(0.1, 1, "Comparing segments").step(index, len(centres_s))
        grown = []
        for number, track in enumerate(found.answers):
            placement, share = placed[number][1][index], step.step(number, len(placed))
            window = _window(centre_s, series[number], placement, chosen_engine, share)
            grown.append(replace(track, windows=(*track.windows, window)))
        found = replace(found, answers=tuple(grown))
        yield found


def _empty_track(plan: Plan, placements: list[Placement | None]) -> Track:
    filled = sorted(filter(None, placements), key=lambda each: len(each.compared))
    typical = filled[len(filled) // 2]
    return Track(plan.names, typical.recipe, len(typical.compared))


def _window(
    centre_s: float,
    prepared: Prepared,
    placement: Placement | None,
    engine: Engine,
    progress: Progress,
) -> Window:
    progress.update(0)
    if placement is None:
        return Window(centre_s, gap=TOO_LITTLE)
    compared, whole = replace(prepared, starts=placement.compared), placement.starts
    try:
        found = measure(
            compared, placement.recipe, engine, strength_starts=whole, progress=progress
        )
    except CdvecError as error:
        return Window(centre_s, gap=str(error))
    readings = {key: TestedIndex.of(each) for key, each in found.directions.items()}
    return Window(centre_s, readings, verdict=found.verdict, segments=found.segments)
