"""One direction's statistic, for the real data and for surrogates that lack the link."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from cdvec.method.engines.base import Engine
from cdvec.method.likeness import Neighbours, Ring, ranked
from cdvec.method.regression import Predictor, fitted
from cdvec.method.sampling import spread_ranks, spread_rows
from cdvec.model.arrays import Floats, Floats32, Ints
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recipe import Recipe

RANKS_PER_GROUP = 10


class Surrogates:
    """Each method gives the statistic under every shift, the real data's first."""

    def __init__(
        self,
        driver: Floats32,
        driven: Floats32,
        places: Ints,
        shifts: Ints,
        recipe: Recipe,
        engine: Engine,
        progress: Progress = SILENT,
    ) -> None:
        """List the driven signal's neighbours, which all surrogates of the driver share."""
        self._driver, self._places, self._shifts = driver, places, shifts
        self._is_noisy, self._engine = recipe.is_noisy, engine
        k1, k2 = recipe.k1, recipe.k2
        window = recipe.theiler_samples
        if recipe.is_noisy:
            window = max(window, recipe.segment_length)
        # Marks are closed up on the ring, so the same window can bar more partners there.
        self._window = min(window // recipe.decimation, (len(driven) - 1 - k2) // 2)
        near = self._near_ranks = spread_ranks(0, k1, min(k1, RANKS_PER_GROUP))
        far = spread_ranks(k1, k2, 0 if recipe.is_noisy else min(k2 - k1, RANKS_PER_GROUP))
        rows = self._rows = spread_rows(len(driven), recipe.thresholds.tested_rows)
        table = self._list_partners(driven, np.r_[near, far], progress)
        self._near = Neighbours(rows, table[:, : len(near)])
        self._far = Neighbours(rows, table[:, len(near) :])

    @cached_property
    def _ring(self) -> Ring:
        return Ring(ranked(self._driver) if self._is_noisy else self._driver, self._places)

    @property
    def regularity(self) -> float:
        """How little a shift in time changes the driver, from near 0 to 1."""
        return self._ring.regularity(self._window)

    def shifted(self, progress: Progress = SILENT) -> Floats:
        """Turn the whole driver, which leaves no link at all.

        Likeness finds weak links in noisy signals. In clean ones it finds both directions of a
        one-way link, so they are tested by c, taken from root-mean-square distances.
        """
        if self._is_noisy:
            return self._ring.likeness(self._near, self._shifts, progress=progress)
        near = self._ring.distances(self._near, self._shifts, progress.step(0, 2))
        far = self._ring.distances(self._far, self._shifts, progress.step(1, 2))
        return np.divide(far - near, far, out=np.zeros(len(far)), where=far > 0)

    def own_part(self, sources: Sequence[Predictor]) -> Floats32:
        """What is left of the driver once the sources' fit is subtracted."""
        return self._driver - fitted(self._driver, sources)

    def of_own_part(
        self, own: Floats32, progress: Progress = SILENT, driven: Floats32 | None = None
    ) -> Floats:
        """Turn the driver's own part. `driven` chooses other neighbours than the usual ones."""
        near = self._near
        if driven is not None:
            table = self._list_partners(driven, self._near_ranks, progress.part(0, 0.3))
            near, progress = Neighbours(near.rows, table), progress.part(0.3, 1)
        return Ring(own, self._places).likeness(near, self._shifts, progress)

    def share_of(self, own: Floats32) -> float:
        """How much of the driver's variance a part has. A small part is mostly the fit's error."""
        return float(own.var() / self._driver.var())

    def _list_partners(self, driven: Floats32, ranks: Ints, progress: Progress) -> Ints:
        return self._engine.list_partners(
            driven, self._rows, ranks, ring_window=self._window, progress=progress
        )
