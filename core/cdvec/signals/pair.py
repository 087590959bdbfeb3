"""Choosing the two channels to analyse, and settling what each of them is."""

from collections.abc import Sequence
from dataclasses import dataclass

from cdvec.model import wording
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.presets import HEART_PERIOD, RAW, WAVEFORM, Preset, preset_named
from cdvec.model.recording import Channel, Recording, Role
from cdvec.model.roles import first_with_role, role_of

# Of two channels, presets take the one with the higher number for the heart.
_HEART_LIKENESS: dict[Role, int] = {
    "ecg": 4,
    "intervals": 3,
    "pulse": 2,
    "pressure": 1,
    "other": 0,
    "breathing": -1,
}
_NOTHING_CHOSEN = Inputs()


@dataclass(frozen=True)
class Pair:
    x: Channel
    y: Channel

    @property
    def heart(self) -> Channel:
        """The channel that presets treat as the heart: x, unless the roles say otherwise."""
        return max(self.x, self.y, key=lambda channel: _HEART_LIKENESS[role_of(channel)])

    @property
    def partner(self) -> Channel:
        """The other channel, which is usually breathing."""
        return self.y if self.heart is self.x else self.x

    @property
    def is_ecg_and_breathing(self) -> bool:
        return (role_of(self.heart), role_of(self.partner)) == ("ecg", "breathing")

    @property
    def suits_heart_period(self) -> bool:
        """Whether one channel gives beats, and the other is breathing or pressure."""
        heart, partner = role_of(self.heart), role_of(self.partner)
        return _HEART_LIKENESS[heart] > 0 and partner in ("breathing", "pressure")

    def preset(self, name: str | None) -> Preset:
        """The named preset, or the one that suits these channels."""
        if name is not None:
            return preset_named(name)
        if self.is_ecg_and_breathing:
            return WAVEFORM
        # Release 1 promised raw for such pairs, so names alone do not change their default.
        is_settled = any(each.role not in (None, "ecg", "breathing") for each in (self.x, self.y))
        return HEART_PERIOD if self.suits_heart_period and is_settled else RAW


def settled_channels(recording: Recording, inputs: Inputs) -> list[Channel]:
    """The recording's channels, with the roles and labels that the user gave them."""
    chosen = {find_channel(recording.channels, each.name): each for each in inputs.channels}
    return [
        channel.settled(choice.role, choice.label) if (choice := chosen.get(channel)) else channel
        for channel in recording.channels
    ]


def choose_pair(recording: Recording, inputs: Inputs = _NOTHING_CHOSEN) -> Pair:
    """The named channels, with a guess for one left out. Of two files, x is sought in the first."""
    channels = settled_channels(recording, inputs)
    if len(channels) < 2:
        raise CdvecError(
            f"The recording has only the channel {_names(channels)}, and the analysis needs two. "
            "Add the file that holds the other signal."
        )
    first = [channel for channel in channels if channel.file_number == 1]
    second = [channel for channel in channels if channel.file_number == 2] or first
    x = None if inputs.x is None else find_channel(channels, inputs.x, preferred=first)
    y = None if inputs.y is None else find_channel(channels, inputs.y, preferred=second)
    given = None if inputs.given is None else find_channel(channels, inputs.given)
    x = x or _guess(first, "ecg", "x", taken=(y, given))
    y = y or _guess(second, "breathing", "y", taken=(x, given))
    if len(channels) == 2:
        x = x or next(each for each in channels if each is not y)
        y = y or next(each for each in channels if each is not x)
    for role in ("intervals", "pulse", "pressure"):
        x = x or first_with_role((each for each in first if each not in (y, given)), role)
    y = y or first_with_role((each for each in second if each not in (x, given)), "pressure")
    if x is None or y is None:
        unclear = "the heart (--x)" if x is None else "breathing (--y)"
        raise CdvecError(
            f"The channels' names do not show which one is {unclear}. "
            f"Choose from: {_names(channels)}."
        )
    if x is y:
        raise CdvecError(f"Both signals are “{x.name}”. Choose two different channels.")
    if given in (x, y):
        raise CdvecError(
            f"“{inputs.given}” is one of the two signals. Choose a third channel to allow for."
        )
    return Pair(x, y)


def find_channel(
    channels: Sequence[Channel], name: str, preferred: Sequence[Channel] = ()
) -> Channel:
    """Find a channel by its name, its first words, or its last part as "ecg" in "signal.ecg"."""
    for channel in channels:
        if channel.name == name:
            return channel
    wanted = name.strip().casefold()
    for group in (preferred, channels):
        labels = {channel: channel.name.casefold().split(" (file ")[0] for channel in group}
        matches = (
            [channel for channel, label in labels.items() if label == wanted]
            or [
                channel
                for channel, label in labels.items()
                if wanted and label.startswith(wanted) and not label[len(wanted)].isalnum()
            ]
            or [channel for channel, label in labels.items() if label.endswith(f".{wanted}")]
        )
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise CdvecError(f"“{name}” fits several channels. Choose one of: {_names(matches)}.")
    raise CdvecError(f"There is no channel “{name}”. Choose from: {_names(channels)}.")


def _guess(
    channels: Sequence[Channel], role: Role, letter: str, taken: Sequence[Channel | None]
) -> Channel | None:
    free = [channel for channel in channels if channel not in taken]
    if len(channels) == 1 and free:
        return free[0]
    lettered = (each for each in free if each.name.casefold().split(" (file ")[0] == letter)
    return first_with_role(free, role) or next(lettered, None)


def _names(channels: Sequence[Channel]) -> str:
    return wording.quoted_list(channel.name for channel in channels)
