"""A recording: channels on one clock, whatever file they came from."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from numbers import Real
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from cdvec.model import checks, spans
from cdvec.model.arrays import Flags, Floats
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress

Role = Literal["ecg", "pulse", "pressure", "intervals", "breathing", "other"]
"""What a channel measures, which decides how it is prepared, named and checked."""

ARRAYS = "Arrays"
"""The format of a recording that came from no file."""
JOINING_RATE_HZ = 20.0
"""Beat-by-beat values are joined up at this rate. It is no sampling rate, and is never shown."""


@dataclass(frozen=True, eq=False)
class PerBeat:
    """One value for each heartbeat, with the beats' times.

    For the role "intervals", a value is the interval that ends at its beat, in ms. It is NaN where
    the beat before is unknown: at the first beat, and after a gap.
    """

    times_s: Floats
    """Rising, in seconds from the channel's `start_s`, which is the time of the first beat."""
    values: Floats
    ectopic: Flags | None = None
    """The beats that the file labels as not normal; None if it has no labels."""

    def joined(self, count: int) -> Floats:
        """Samples on straight lines between the values, and NaN leading up to an unknown one."""
        times, known = np.arange(count) / JOINING_RATE_HZ, np.isfinite(self.values)
        if not known.any():
            return np.full(count, np.nan)
        samples = np.interp(times, self.times_s[known], self.values[known])
        following = np.searchsorted(self.times_s, times, "right").clip(max=len(known) - 1)
        return np.where(known[following], samples, np.nan)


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
    role: Role | None = field(default=None, repr=False)
    """What the user or the file says that it is; None leaves that to the name and unit."""
    is_role_chosen: bool = field(default=False, repr=False)
    """Whether the role comes from somewhere other than the file."""
    label: str = field(default="", repr=False)
    """The user's own name for it."""
    per_beat: PerBeat | None = field(default=None, repr=False)
    """For a channel stored beat by beat. Its samples then only join those values up."""
    is_rate_typed: bool = field(default=False, repr=False)
    """Whether `rate_hz` is the rate that the user gave."""
    file_number: int = 1
    """2 for a channel of the second of two files."""
    _loaded: list[Floats] = field(default_factory=list, repr=False)
    """Shared by renamed and shifted copies, so that the file is read once."""
    _settled: dict[object, "Channel"] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def from_samples(
        cls, name: str, samples: ArrayLike, rate_hz: float, unit: str = ""
    ) -> "Channel":
        """A channel over samples that are already in memory; NaN means missing."""
        values = np.array(checks.series(f"Channel “{name}”", samples))
        if not isinstance(rate_hz, Real) or not 0 < float(rate_hz) < np.inf:
            raise CdvecError(f"Channel “{name}” has a rate of {rate_hz} Hz. Give one above 0.")
        return cls(name, unit, float(rate_hz), len(values), lambda _progress: values)

    @classmethod
    def from_beats(
        cls,
        name: str,
        times_s: Floats,
        values: Floats,
        unit: str = "",
        role: Role | None = None,
        ectopic: Flags | None = None,
    ) -> "Channel":
        """A channel with one value for each beat, at rising times on the recording's clock."""
        beats = PerBeat(times_s - times_s[0], values, ectopic)
        count = int(np.ceil(beats.times_s[-1] * JOINING_RATE_HZ)) + 1
        return cls(
            name,
            unit,
            JOINING_RATE_HZ,
            count,
            lambda _progress: beats.joined(count),
            start_s=float(times_s[0]),
            role=role,
            per_beat=beats,
        )

    @classmethod
    def from_beat_times(cls, name: str, times_s: Floats, ectopic: Flags | None = None) -> "Channel":
        """The intervals between beats at these rising times on the recording's clock."""
        intervals_ms = 1000 * np.diff(times_s, prepend=np.nan)
        return cls.from_beats(name, times_s, intervals_ms, "ms", "intervals", ectopic)

    def settled(self, role: Role | None, label: str = "") -> "Channel":
        """This channel with a role and a label. The copy is reused, since caches go by identity."""
        if role is None and not label:
            return self
        if (role, label) not in self._settled:
            self._settled[role, label] = replace(
                self,
                role=role or self.role,
                is_role_chosen=role is not None or self.is_role_chosen,
                label=label or self.label,
            )
        return self._settled[role, label]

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


@dataclass(frozen=True)
class OwnClock:
    """A count of time without a date, which two files of one sitting may share."""

    kind: Literal["time column", "BIDS StartTime", "scanner ticks"]
    start_s: float
    """What it reads when the recording's clock reads 0."""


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
    own_clock: OwnClock | None = field(default=None, repr=False)

    @classmethod
    def from_arrays(
        cls, arrays: Mapping[str, ArrayLike], rate_hz: float | Mapping[str, float]
    ) -> "Recording":
        """Make a recording of signals that are already in memory and start at the same moment.

        Args:
            arrays: Each channel's samples by its name, with NaN for missing ones. Names such as
                "ECG" and "Resp" suggest the roles.
            rate_hz: The sampling rate of all the channels, or of each by its name.

        Returns:
            A recording for `analyse`, `tune` and `sweep`.

        Example:
            >>> import cdvec
            >>> arrays = {"ECG": [0.1, 0.9, 0.2, 0.1], "Resp": [0.3, 0.4]}
            >>> cdvec.Recording.from_arrays(arrays, rate_hz={"ECG": 250, "Resp": 125}).end_s
            0.016
        """
        if not hasattr(arrays, "items") or not (named := dict(arrays.items())):
            raise CdvecError("There are no named arrays. Give them as {'ECG': ecg, 'Resp': belt}.")
        rates = rate_hz if isinstance(rate_hz, Mapping) else dict.fromkeys(named, rate_hz)
        if without := [name for name in named if name not in rates]:
            raise CdvecError(f"rate_hz has no rate for “{without[0]}”. Give one for each channel.")
        channels = [Channel.from_samples(str(name), named[name], rates[name]) for name in named]
        shortest, *_, longest = sorted(channels * 2, key=lambda channel: channel.end_s)
        warnings = []
        if shortest.end_s < 0.9 * longest.end_s:
            warnings.append(
                f"“{shortest.name}” lasts {shortest.end_s:.4g} s and “{longest.name}” "
                f"{longest.end_s:.4g} s. If their rates differ, give one for each."
            )
        return cls(tuple(channels), format=ARRAYS, warnings=tuple(warnings))

    @property
    def end_s(self) -> float:
        return max(channel.end_s for channel in self.channels)
