"""The series that a measurement is made on."""

from dataclasses import dataclass

import numpy as np

from cdvec.method.engines.base import Segments
from cdvec.method.segments import cut_series
from cdvec.model.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Prepared:
    """Two series at one rate, and the samples at which their usable segments start."""

    x: Floats
    y: Floats
    starts: Ints
    y_starts: Ints | None = None
    """For a y from another recording. The segments of the two are then paired in order."""
    given: Floats | None = None
    """A third series to allow for, on x's clock."""
    has_pulse: bool = False
    """Whether the breathing holds a pulse that could not be removed."""

    def segments(self, length: int, decimation: int = 1) -> Segments:
        places = self.starts
        if self.y_starts is not None:
            # With the gaps closed, the Theiler window covers time neighbours in both recordings.
            places = np.arange(len(self.starts)) * decimation
        x, x_scale = cut_series("x", *self.driven("y_to_x"), length)
        y, y_scale = cut_series("y", *self.driven("x_to_y"), length)
        return Segments(x, y, places, x_scale, y_scale)

    def driven(self, direction: str) -> tuple[Floats, Ints]:
        """The series that a direction points to, and the starts of its segments."""
        if direction == "y_to_x":
            return self.x, self.starts
        return self.y, self.starts if self.y_starts is None else self.y_starts
