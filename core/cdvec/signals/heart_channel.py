"""Choosing the channel to take beats from, in a recording that may hold nothing else."""

from cdvec.model import wording
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.recording import Channel, Recording
from cdvec.model.roles import first_with_role, role_of
from cdvec.signals.pair import find_channel, settled_channels
from cdvec.signals.recognition import HEART_ROLES, as_heart, suggested_role


def choose_heart(recording: Recording, inputs: Inputs) -> Channel:
    """The channel x, or else the best source of beats: by chosen role, by name, then by look."""
    channels = settled_channels(recording, inputs)
    if len(channels) == 1 and inputs.x is None:
        return as_heart(channels[0])
    if inputs.x is not None:
        x = find_channel(channels, inputs.x)
        y = x if inputs.y is None else find_channel(channels, inputs.y)
        # As in an analysis, the roles can show that the two were given the other way round.
        return as_heart(y if role_of(x) == "breathing" else x)
    chosen = (channel for channel in channels if channel.is_role_chosen)
    looked_at = (channel.settled(suggested_role(channel)) for channel in channels)
    for candidates in map(list, (chosen, channels, looked_at)):
        for role in HEART_ROLES:
            if heart := first_with_role(candidates, role):
                return as_heart(heart)
    names = wording.quoted_list(channel.name for channel in channels)
    raise CdvecError(f"No channel is clearly the heart's. Choose one (--x) from: {names}.")
