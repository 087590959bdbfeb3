"""A recording: channels on one clock, whatever file they came from."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from cdvec.model import spans
from cdvec.model.arrays import Floats
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress

Role = Literal["ecg", "respiration", "other"]


@dataclass(frozen=True, eq=False)
class Channel:
    """One signal at its own rate. Its samples are read from the file when first needed."""

    name: str
    unit: str
    rate_hz: float
    sample_count: int
    loader: Callable[[Progress], Floats] = field(repr=False)
    start_s: float = 0.0
    """The time of the first sample on the recording's clock."""
    kind: Role | None = field(default=None, repr=False)
    """What the file itself says the sensor is; None leaves it to the name and unit."""
    file_number: int = 1
    """2 for a channel of the second of two files."""
    _loaded: list[Floats] = field(default_factory=list, repr=False)
    """Shared by renamed and shifted copies, so that the file is read once."""

    @classmethod
    def from_samples(
        cls, name: str, samples: ArrayLike, rate_hz: float, unit: str = ""
    ) -> "Channel":
        """A channel over samples that are already in memory; NaN means missing."""
        values = np.array(samples, dtype=np.float64)
        if values.ndim != 1:
            raise CdvecError(
                f"Channel “{name}” has the shape {values.shape}. Give one row of samples."
            )
        if not 0 < rate_hz < np.inf:
            raise CdvecError(f"Channel “{name}” has a rate of {rate_hz} Hz. Give one above 0.")
        return cls(name, unit, float(rate_hz), len(values), lambda _progress: values)

    @property
    def samples(self) -> Floats:
        """Read-only values in the file's physical unit, with NaN for missing ones."""
        return self.load()

    @property
    def end_s(self) -> float:
        return self.start_s + self.sample_count / self.rate_hz

    def load(self, progress: Progress = SILENT, *, keep: bool = True) -> Floats:
        """The samples, read with progress; `keep=False` does not hold them in memory."""
        if self._loaded:
            return self._loaded[0]
        values = np.ascontiguousarray(self.loader(progress), dtype=np.float64)
        infinite = np.isinf(values)
        if infinite.any():
            values = np.where(infinite, np.nan, values)
        values.flags.writeable = False
        if keep:
            self._loaded.append(values)
        return values

    @cached_property
    def missing_spans(self) -> Floats:
        return self.start_s + spans.runs(np.isnan(self.samples)) / self.rate_hz


@dataclass(frozen=True)
class Annotation:
    """A note that the recording software stored; an instant has a duration of 0."""

    start_s: float
    duration_s: float
    text: str


@dataclass(frozen=True, eq=False)
class Recording:
    """Channels with unique names. The clock counts seconds from the first sample."""

    channels: tuple[Channel, ...]
    format: str = ""
    start_time: datetime | None = None
    """The local date and time at which the clock reads 0, when the file gives both."""
    annotations: tuple[Annotation, ...] = ()
    warnings: tuple[str, ...] = ()
    """What was lost or repaired in reading. They reach reports, so they name no file or date."""
    files: tuple[Path, ...] = ()
    """Every file that the values depend on: headers, data files and sidecars."""
    alignment: str = ""
    """For two files, a sentence on how their clocks were joined."""

    @property
    def end_s(self) -> float:
        return max(channel.end_s for channel in self.channels)
