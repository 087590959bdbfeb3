"""The one measurement that the single analysis, periods, windows, sweeps and the control share."""

from collections.abc import Callable
from dataclasses import replace

from cdvec.method.coupling import cross_vectors, require_partners
from cdvec.method.engines.base import Engine, Segments
from cdvec.method.prepared import Prepared
from cdvec.method.segments import fewest_partners
from cdvec.method.significance import with_test
from cdvec.method.strength import Strength, strength_of
from cdvec.model.arrays import Ints
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recipe import Recipe
from cdvec.model.result import Coupling, Direction

__all__ = ["Prepared", "measure", "strengths", "with_whole_vectors"]


def measure(
    prepared: Prepared,
    recipe: Recipe,
    engine: Engine,
    *,
    whole: bool = False,
    strength_starts: Ints | None = None,
    progress: Progress = SILENT,
    on_early: Callable[[Coupling], None] | None = None,
) -> Coupling:
    """Find the vectors, indices and strengths both ways and, given time shifts, test them.

    The vectors stop at k2 unless `whole`. `strength_starts` are other segments to take the
    strengths from. `on_early` gets what is known ahead of the end.
    """
    length, decimation = recipe.segment_length, recipe.decimation
    segments, theiler = prepared.segments(length, decimation), recipe.theiler_samples
    require_partners(len(segments), fewest_partners(segments.starts, theiler), recipe.k2)
    comparing = progress.part(0, 0.7 if recipe.surrogates else 1, "Comparing segments")
    coupling = cross_vectors(
        segments,
        engine,
        k1=recipe.k1,
        k2=recipe.k2,
        theiler=theiler,
        whole=whole,
        sampled_rows=recipe.sampled_rows,
        progress=comparing.part(0, 0.9),
        on_early=on_early,
    )
    for_strength = segments
    if strength_starts is not None:
        for_strength = replace(prepared, starts=strength_starts).segments(length, decimation)
    found = strengths(for_strength, recipe, engine, comparing.part(0.9, 1))
    coupling = replace(
        coupling,
        y_to_x=_with_strength(coupling.y_to_x, found["y_to_x"]),
        x_to_y=_with_strength(coupling.x_to_y, found["x_to_y"]),
    )
    if not recipe.surrogates:
        return coupling
    if on_early is not None:
        on_early(coupling)
    testing = progress.part(0.7, 1, "Testing significance")
    return with_test(coupling, prepared, segments, recipe, engine, testing)


def with_whole_vectors(
    coupling: Coupling, prepared: Prepared, recipe: Recipe, engine: Engine, progress: Progress
) -> Coupling:
    """Lengthen vectors that stop at k2. No index changes."""
    segments = prepared.segments(recipe.segment_length, recipe.decimation)
    k1, k2, theiler = recipe.k1, recipe.k2, recipe.theiler_samples
    whole = cross_vectors(segments, engine, k1=k1, k2=k2, theiler=theiler, progress=progress)
    return replace(
        coupling,
        y_to_x=replace(coupling.y_to_x, vector=whole.y_to_x.vector),
        x_to_y=replace(coupling.x_to_y, vector=whole.x_to_y.vector),
    )


def strengths(
    segments: Segments, recipe: Recipe, engine: Engine, progress: Progress = SILENT
) -> dict[str, Strength | None]:
    """Measure the strengths alone, by direction. This costs the same at any length."""
    window = recipe.theiler_samples // recipe.decimation
    return {
        "y_to_x": strength_of(segments.y, segments.x, window, engine, progress.step(0, 2)),
        "x_to_y": strength_of(segments.x, segments.y, window, engine, progress.step(1, 2)),
    }


def _with_strength(direction: Direction, found: Strength | None) -> Direction:
    if found is None:
        return direction
    return replace(
        direction, strength=found.value, strength_low=found.low, strength_high=found.high
    )
