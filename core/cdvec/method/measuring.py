"""The one measurement that the single analysis, periods, windows, sweeps and the control share."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cdvec.method.coupling import cross_vectors, require_partners
from cdvec.method.engines.base import Engine, Segments
from cdvec.method.segments import cut_series, fewest_partners
from cdvec.method.significance import with_test
from cdvec.model.arrays import Floats, Ints
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recipe import Recipe
from cdvec.model.result import Coupling


@dataclass(frozen=True, eq=False)
class Prepared:
    """Two series at one rate, and the samples at which their usable segments start."""

    x: Floats
    y: Floats
    starts: Ints
    y_starts: Ints | None = None
    """For a y from another recording. The segments of the two are then paired in order."""

    def segments(self, length: int, decimation: int = 1) -> Segments:
        y_starts, places = self.starts, self.starts
        if self.y_starts is not None:
            # With the gaps closed, the Theiler window covers time neighbours in both recordings.
            y_starts, places = self.y_starts, np.arange(len(self.starts)) * decimation
        x, x_scale = cut_series("x", self.x, self.starts, length)
        y, y_scale = cut_series("y", self.y, y_starts, length)
        return Segments(x, y, places, x_scale, y_scale)


def measure(
    prepared: Prepared,
    recipe: Recipe,
    engine: Engine,
    *,
    whole: bool = False,
    progress: Progress = SILENT,
    on_early: Callable[[Coupling], None] | None = None,
) -> Coupling:
    """Find the vectors and indices both ways and, if the recipe has time shifts, test them.

    The vectors stop at k2 unless `whole`. `on_early` gets what is known ahead of the end.
    """
    segments = prepared.segments(recipe.segment_length, recipe.decimation)
    theiler = recipe.theiler_samples
    require_partners(len(segments), fewest_partners(segments.starts, theiler), recipe.k2)
    halfway = (0.5 if whole else 0.2) if recipe.surrogates else 1
    coupling = cross_vectors(
        segments,
        engine,
        k1=recipe.k1,
        k2=recipe.k2,
        theiler=theiler,
        whole=whole,
        progress=progress.part(0, halfway, "Comparing segments"),
        on_early=on_early,
    )
    if not recipe.surrogates:
        return coupling
    if on_early is not None:
        on_early(coupling)
    testing = progress.part(halfway, 1, "Testing significance")
    return with_test(coupling, segments, engine, recipe, testing)
