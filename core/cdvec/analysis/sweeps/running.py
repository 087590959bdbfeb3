"""Running a sweep. It computes indices only, and prepares the signals as seldom as it can."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import Unpack

import numpy as np

from cdvec.analysis.sweeps.kinds import KINDS, Values, usual_values
from cdvec.analysis.sweeps.table import Point, Sweep
from cdvec.method.coupling import measure, require_partners
from cdvec.method.engines import choose_engine
from cdvec.method.engines.base import Engine
from cdvec.method.indices import c_index
from cdvec.method.segments import fewest_partners
from cdvec.model import checks, spans
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Choices, Inputs, inputs_from
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Recording
from cdvec.signals.parameters import fit_settings, require_segments, theiler_samples
from cdvec.signals.plan import make_plan
from cdvec.signals.prepare import PreparedPair, load_pair, prepare

Given = Sequence[float] | None


def sweep(
    recording: Recording,
    kind: str,
    values: Given = None,
    second_values: Given = None,
    *,
    engine: str = "auto",
    **choices: Unpack[Choices],
) -> Sweep:
    """The indices against "L", "length" (s), "noise" (× SD), "k" or "first-entry".

    "k" takes values of k1 and second values of k2; "first-entry" takes lengths, then values of L.
    """
    return run_sweep(
        recording, inputs_from(**choices), kind, (values, second_values), engine=engine
    )


def sweep_coupling(
    make: Callable[[float], Recording],
    couplings: Sequence[float],
    *,
    engine: str = "auto",
    **choices: Unpack[Choices],
) -> Sweep:
    """The indices against coupling strength; `make` simulates a recording at a given strength."""
    return run_coupling_sweep(make, inputs_from(**choices), couplings, engine=engine)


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
    kinds = [name for name in KINDS if name != "coupling"]
    if kind_name not in kinds:
        raise CdvecError(f"A recording has no sweep “{kind_name}”. Choose {', '.join(kinds)}.")
    kind, chosen = KINDS[kind_name], choose_engine(engine)
    if any(extra is not None for extra in given[len(kind.axes) :]):
        raise CdvecError(f"The {kind.name} sweep has one axis. Leave out the second values.")
    load_pair(recording, inputs.x, inputs.y, progress.part(0, 0.01, "Reading"))
    plan = make_plan(recording, inputs)
    values = tuple(
        axis.checked(usual_values(axis, plan) if own is None else own)
        for axis, own in zip(kind.axes, given, strict=False)
    )
    empty = Sweep(kind, values, plan.names, (), chosen.name, chosen.device)

    @lru_cache(maxsize=1)
    def prepared_for(duration_s: float | None) -> PreparedPair:
        return prepare(make_plan(recording, inputs.with_settings(duration_s=duration_s)))

    def pair_at(at: Values) -> PreparedPair:
        changes = {axis.column: value for axis, value in zip(kind.axes, at, strict=True)}
        noise = changes.pop("noise", 0)
        plan = make_plan(recording, inputs.with_settings(**changes))
        require_segments(plan)
        prepared = replace(prepared_for(plan.inputs.settings.duration_s), plan=plan)
        return _with_noise(prepared, noise) if noise else prepared

    if kind.name == "k":
        points = _rank_points(prepare(plan), values, chosen, progress)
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
    kind, chosen = KINDS["coupling"], choose_engine(engine)
    values = (kind.axes[0].checked(couplings),)
    make = lru_cache(maxsize=1)(make)
    names = make_plan(make(values[0][0]), inputs).names
    points = _points(values, lambda at: prepare(make_plan(make(at[0]), inputs)), chosen, progress)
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
    values: tuple[Values, ...],
    pair_at: Callable[[Values], PreparedPair],
    engine: Engine,
    progress: Progress,
) -> Iterator[Point]:
    places = list(product(*values))
    for index, at in enumerate(places):
        part = progress.step(index, len(places), f"point {index + 1} of {len(places)}")
        part.update(0)
        try:
            yield _point(at, pair_at(at), engine, part)
        except CdvecError as error:
            yield Point(at, problem=str(error))


def _point(at: Values, prepared: PreparedPair, engine: Engine, progress: Progress) -> Point:
    used, _notes = fit_settings(prepared.plan)
    found = measure(
        prepared.segments(),
        engine,
        k1=used.k1,
        k2=used.k2,
        theiler=theiler_samples(used),
        whole=False,
        progress=progress,
    )
    one, other = found.y_to_x, found.x_to_y
    first_entry = float(one.vector[0]), float(other.vector[0])
    return Point(at, found.segments, used.k2, (one.c, other.c), (one.m, other.m), first_entry)


def _rank_points(
    prepared: PreparedPair, values: tuple[Values, ...], engine: Engine, progress: Progress
) -> Iterator[Point]:
    """Every pair of k1 and k2, read off one pair of vectors."""
    plan, segments = prepared.plan, prepared.segments()
    any_ranks = replace(plan, inputs=plan.inputs.with_settings(k1=1, k2=2))
    theiler = theiler_samples(fit_settings(any_ranks)[0])
    partners = fewest_partners(plan.starts, theiler)
    depth = min(int(values[1][-1]), partners)
    sums = engine.sum_rows(
        segments,
        np.arange(len(segments)),
        theiler=theiler,
        depth=depth,
        m_depth=min(int(values[0][-1]), depth),
        progress=progress,
    )
    one, other = sums.vectors * np.array([[segments.y_scale], [segments.x_scale]]) / sums.rows
    with np.errstate(invalid="ignore"):
        m_by_k1 = sums.m_terms / sums.m_rows
    for k1, k2 in product(*(map(int, axis) for axis in values)):
        try:
            checks.rank_order(k1, k2)
            require_partners(len(segments), partners, k2)
        except CdvecError as error:
            yield Point((k1, k2), problem=str(error))
        else:
            c, m = (c_index(one, k1, k2), c_index(other, k1, k2)), m_by_k1[:, k1 - 1].tolist()
            yield Point((k1, k2), sums.rows, k2, c, (m[0], m[1]), (float(one[0]), float(other[0])))


def _with_noise(prepared: PreparedPair, share: float) -> PreparedPair:
    """The same white noise at every level, so that the curve shows the level alone."""
    clean = spans.to_flags(prepared.plan.clean_runs, len(prepared.x))
    random = np.random.default_rng(0)
    x, y = (
        series + share * series[clean].std() * random.standard_normal(len(series))
        for series in (prepared.x, prepared.y)
    )
    return replace(prepared, x=x, y=y)
