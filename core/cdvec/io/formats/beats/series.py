"""A column of values, and what its heading says about it."""

from dataclasses import dataclass

import numpy as np

from cdvec.io.formats.beats import appearance
from cdvec.io.formats.tables import headings
from cdvec.model.arrays import Floats
from cdvec.model.roles import names_intervals, role_of_heading


@dataclass(frozen=True, eq=False)
class BeatColumn:
    """One column of a table, or one row or column of a matrix."""

    name: str
    unit: str
    values: Floats

    @property
    def stated_unit_s(self) -> float | None:
        """The unit of time that the heading gives, in seconds."""
        return headings.SECONDS_IN.get(headings.time_unit(self.name, self.unit) or "")

    @property
    def is_named_intervals(self) -> bool:
        return names_intervals(self.name) or names_intervals(f"{self.name} {self.unit}")

    def as_intervals_s(self) -> Floats | None:
        """The values as intervals in seconds, if both they and the heading allow that."""
        is_something_else = not self.is_named_intervals and role_of_heading(self.name, "")
        if is_something_else or not (self.values > 0).any():
            return None
        values, unit_s = np.where(self.values > 0, self.values, np.nan), self.stated_unit_s
        # “RR” also stands for the respiratory rate, and in German for blood pressure.
        if self.unit and unit_s is None:
            return None
        if unit_s is None or not is_heart_period(np.nanmedian(values) * unit_s):
            unit_s = appearance.seconds_per_unit(values)
        return None if unit_s is None else values * unit_s


def is_heart_period(seconds: float | np.floating) -> bool:
    """Whether some heart, from a mouse's to a diver's, beats at this interval."""
    return bool(0.05 < seconds < 5)
