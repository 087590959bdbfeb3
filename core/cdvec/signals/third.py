"""The third signal that the test allows for."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from cdvec.model.arrays import Floats
from cdvec.model.inputs import Inputs
from cdvec.model.marks import BeatEdits
from cdvec.model.presets import Preset
from cdvec.model.recipe import Preparation
from cdvec.model.recording import Channel, Recording
from cdvec.model.roles import role_of
from cdvec.signals.grid import Grid
from cdvec.signals.missing import left_out
from cdvec.signals.pair import Pair, find_channel, settled_channels

if TYPE_CHECKING:
    from cdvec.signals.rhythm import Rhythm


@dataclass(frozen=True, eq=False)
class Third:
    channel: Channel
    preparation: Preparation
    rhythm: "Rhythm | None"
    """The beats that it is prepared with."""

    def missing(self, grid: Grid, preset: Preset) -> Floats:
        """The time spans in which it has no data."""
        start, end = self.channel.start_s, self.channel.end_s
        beyond = np.array([[grid.start_s, start], [end, grid.end_s]])
        return np.concatenate([left_out(self.channel, preset), beyond[beyond[:, 0] < beyond[:, 1]]])


def choose_third(
    recording: Recording, inputs: Inputs, pair: Pair, preset: Preset, rhythm: "Rhythm | None"
) -> Third | None:
    """Find the channel to allow for, and filter it as the heart's partner is filtered."""
    if inputs.given is None:
        return None
    channel = find_channel(settled_channels(recording, inputs), inputs.given)
    role = role_of(channel)
    _, partner = preset.preparations(role_of(pair.heart), role_of(pair.partner))
    preparation = replace(partner, role=role, quantity="samples")
    if preset.uses_beats and role == "pressure":
        preparation = replace(preparation, quantity="systolic")
    elif preset.uses_beats and role in ("ecg", "pulse", "intervals"):
        from cdvec.signals.rhythm import find_rhythm

        preparation = replace(preparation, quantity="heart_period")
        rhythm = find_rhythm(channel, inputs.marked, BeatEdits())
    return Third(channel, preparation, rhythm)
