"""How a lane's values are fitted to its height."""

import math
from dataclasses import dataclass

import numpy as np

from cdvec.model.arrays import Flags, Floats

PADDING = 0.12
MOST_GAIN = 64.0
PIXELS_PER_TICK = 20
# The scale holds still while the signal stays inside it and fills at least this much of it.
LEAST_FILL = 0.5


@dataclass
class Scale:
    """Values from `low` to `high` fill the pixels from `bottom` up to `top`, at a gain of 1."""

    low: float = math.nan
    high: float = math.nan
    gain: float = 1.0
    top: float = 0.0
    bottom: float = 1.0

    def fit(self, usual: tuple[float, float] | None) -> None:
        """Follow the signal's usual range, but not so closely that panning makes it tremble."""
        if usual is None:
            return
        low, high = usual
        fits = self.low <= low and high <= self.high
        if not (fits and high - low >= LEAST_FILL * (self.high - self.low)):
            is_flat = math.isclose(low, high)
            padding = PADDING * ((abs(high) or 1.0) if is_flat else high - low)
            self.low, self.high = low - padding, high + padding

    def magnify(self, factor: float) -> None:
        self.gain = min(max(self.gain * factor, 1 / MOST_GAIN), MOST_GAIN)

    @property
    def limits(self) -> tuple[float, float]:
        middle, half = (self.low + self.high) / 2, (self.high - self.low) / 2 / self.gain
        return middle - half, middle + half

    def y(self, values: Floats) -> Floats:
        """The values' heights in pixels. What does not fit is put on the lane's edge."""
        low, high = self.limits
        shares = np.clip((values - low) / (high - low), 0, 1)
        return self.bottom + shares * (self.top - self.bottom)

    def fitted(self, values: Floats, joined: Flags) -> tuple[Floats, Flags]:
        """A line's heights and joins, broken where it leaves the lane so as not to look clipped."""
        low, high = self.limits
        side = (values > high).astype(int) - (values < low)
        return self.y(values), joined & ((side == 0) | (side != np.roll(side, -1)))

    def ticks(self) -> list[tuple[float, str]]:
        """Round values and where they lie, clear of the neighbouring lanes' own."""
        low, high = self.limits
        if not low < high:
            return []
        margin = 0.04 * (high - low)
        least = (high - low) * min(PIXELS_PER_TICK / max(self.bottom - self.top, 1), 0.22)
        power = 10.0 ** math.floor(math.log10(least))
        step = next(power * each for each in (1, 2, 5, 10) if power * each >= least)
        counts = range(math.ceil((low + margin) / step), math.floor((high - margin) / step) + 1)
        values = np.array(counts) * step
        labels = (f"{value:.9g}".replace("-", "−") for value in values)
        return list(zip(self.y(values).tolist(), labels, strict=True))
