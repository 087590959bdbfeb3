"""Evenly spaced times on a recording's clock."""

from dataclasses import dataclass

import numpy as np

from cdvec.model import spans
from cdvec.model.arrays import Floats, Ints
from cdvec.model.recording import Channel


@dataclass(frozen=True)
class Grid:
    start_s: float
    rate_hz: float
    count: int

    @classmethod
    def of(cls, channel: Channel) -> "Grid":
        return cls(channel.start_s, channel.rate_hz, channel.sample_count)

    @property
    def duration_s(self) -> float:
        return self.count / self.rate_hz

    @property
    def end_s(self) -> float:
        return self.start_s + self.duration_s

    def times(self) -> Floats:
        return self.start_s + np.arange(self.count) / self.rate_hz

    def touched_by(self, time_spans: Floats) -> Ints:
        return spans.touched_samples(time_spans, self.start_s, self.rate_hz, self.count)

    def in_seconds(self, index_spans: Ints) -> Floats:
        return self.start_s + index_spans / self.rate_hz
