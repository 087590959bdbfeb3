"""Running a sweep. It computes indices only, and prepares the signals as seldom as it can."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product

import numpy as np

from cdvec.analysis.sweeps.kinds import SWEEP_KINDS, SweptValues, usual_values
from cdvec.analysis.sweeps.table import Point, Sweep
from cdvec.method.coupling import coupling_from, require_partners
from cdvec.method.engines import choose_engine
from cdvec.method.engines.base import Engine
from cdvec.method.indices import c_index
from cdvec.method.measuring import Prepared, measure
from cdvec.method.segments import fewest_partners
from cdvec.model import checks, spans
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Recording
from cdvec.model.result import Coupling
from cdvec.signals.fitting import fit_recipe, require_segments
from cdvec.signals.plan import Plan, make_plan
from cdvec.signals.prepare import load_pair, prepare

Given = Sequence[float] | None


def run_sweep(
    recording: Recording,
    inputs: Inputs,
    kind_name: str,
    given: Sequence[Given] = (None, None),
    *,
    engine: str = "auto",
    progress: Progress = SILENT,
    on_partial: Callable[[Sweep], None] | None = None,
) -> Sweep:
    kinds = [name for name in SWEEP_KINDS if name != "coupling"]
    if kind_name not in kinds:
        raise CdvecError(f"A recording has no sweep “{kind_name}”. Choose {', '.join(kinds)}.")
    kind, chosen = SWEEP_KINDS[kind_name], choose_engine(engine)
    if any(extra is not None for extra in given[len(kind.axes) :]):
        raise CdvecError(f"The {kind.name} sweep has one axis. Leave out the second values.")
    load_pair(recording, inputs, progress.part(0, 0.01, "Reading"))
    plan = make_plan(recording, inputs)
    values = tuple(
        axis.checked(usual_values(axis, plan) if own is None else own)
        for axis, own in zip(kind.axes, given, strict=False)
    )
    empty = Sweep(kind, values, plan.names, (), chosen.name, chosen.device)

    @lru_cache(maxsize=1)
    def prepared_for(duration_s: float | None) -> Prepared:
        return prepare(make_plan(recording, inputs.with_settings(duration_s=duration_s)))

    def pair_at(at: SweptValues) -> tuple[Plan, Prepared]:
        changes = {axis.column: value for axis, value in zip(kind.axes, at, strict=True)}
        noise = changes.pop("noise", 0)
        plan = make_plan(recording, inputs.with_settings(**changes))
        require_segments(plan)
        prepared = replace(prepared_for(plan.inputs.settings.duration_s), starts=plan.starts)
        return plan, _with_noise(plan, prepared, noise) if noise else prepared

    if kind.name == "k":
        points = _rank_points(plan, values, chosen, progress)
    else:
        points = _points(values, pair_at, chosen, progress)
    return _gathered(empty, points, on_partial)


def run_coupling_sweep(
    make: Callable[[float], Recording],
    inputs: Inputs,
    couplings: Sequence[float],
    *,
    engine: str = "auto",
    progress: Progress = SILENT,
    on_partial: Callable[[Sweep], None] | None = None,
) -> Sweep:
    kind, chosen = SWEEP_KINDS["coupling"], choose_engine(engine)
    values = (kind.axes[0].checked(couplings),)
    make = lru_cache(maxsize=1)(make)
    names = make_plan(make(values[0][0]), inputs).names

    def pair_at(at: SweptValues) -> tuple[Plan, Prepared]:
        plan = make_plan(make(at[0]), inputs)
        return plan, prepare(plan)

    points = _points(values, pair_at, chosen, progress)
    return _gathered(Sweep(kind, values, names, (), chosen.name, chosen.device), points, on_partial)


def _gathered(
    found: Sweep, points: Iterator[Point], on_partial: Callable[[Sweep], None] | None
) -> Sweep:
    for point in points:
        found = replace(found, points=(*found.points, point))
        if on_partial is not None:
            on_partial(found)
    if all(point.problem for point in found.points):
        raise CdvecError(found.points[-1].problem)
    return found


def _points(
    values: tuple[SweptValues, ...],
    pair_at: Callable[[SweptValues], tuple[Plan, Prepared]],
    engine: Engine,
    progress: Progress,
) -> Iterator[Point]:
    places = list(product(*values))
    for index, at in enumerate(places):
        part = progress.step(index, len(places), f"point {index + 1} of {len(places)}")
        part.update(0)
        try:
            plan, prepared = pair_at(at)
            recipe = replace(fit_recipe(plan)[0], surrogates=0)
            yield _point(at, measure(prepared, recipe, engine, progress=part), recipe.k1, recipe.k2)
        except CdvecError as error:
            yield Point(at, problem=str(error))


def _point(at: SweptValues, found: Coupling, k1: int, k2: int) -> Point:
    one, other = found.y_to_x, found.x_to_y
    c = c_index(one.vector, k1, k2), c_index(other.vector, k1, k2)
    first_entry = float(one.vector[0]), float(other.vector[0])
    return Point(at, found.segments, k2, c, (one.m, other.m), first_entry)


def _rank_points(
    plan: Plan, values: tuple[SweptValues, ...], engine: Engine, progress: Progress
) -> Iterator[Point]:
    """Every pair of k1 and k2, from one pass over the distances."""
    recipe = fit_recipe(plan.with_settings(k1=1, k2=2))[0]
    theiler, segments = recipe.theiler_samples, prepare(plan).segments(recipe.segment_length)
    partners = fewest_partners(plan.starts, theiler)
    m_depth, depth = (min(int(max(each)), partners) for each in values)
    rows, m_depth = np.arange(len(segments)), min(m_depth, depth)
    sums = engine.sum_rows(
        segments, rows, theiler=theiler, depth=depth, m_depth=m_depth, progress=progress
    )
    for k1, k2 in product(*(map(int, each) for each in values)):
        try:
            checks.rank_order(k1, k2)
            require_partners(plan.segment_count, partners, k2)
            yield _point((k1, k2), coupling_from(sums, segments, engine, k1, k2), k1, k2)
        except CdvecError as error:
            yield Point((k1, k2), problem=str(error))


def _with_noise(plan: Plan, prepared: Prepared, share: float) -> Prepared:
    """Add the same white noise at every level, so that the curve shows the level alone."""
    clean = spans.to_flags(plan.clean_runs, len(prepared.x))
    random = np.random.default_rng(0)
    x, y = (
        series + share * series[clean].std() * random.standard_normal(len(series))
        for series in (prepared.x, prepared.y)
    )
    return replace(prepared, x=x, y=y)
