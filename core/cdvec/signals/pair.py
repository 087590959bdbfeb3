"""Choosing the two channels to analyse."""

from collections.abc import Sequence
from dataclasses import dataclass

from cdvec.model import wording
from cdvec.model.errors import CdvecError
from cdvec.model.presets import RAW, WAVEFORM, Preset, preset_named
from cdvec.model.recording import Channel, Recording, Role
from cdvec.model.roles import first_with_role, role_of


@dataclass(frozen=True)
class Pair:
    x: Channel
    y: Channel

    @property
    def heart(self) -> Channel:
        """The channel that presets treat as the ECG: x, unless the two evidently come reversed."""
        kinds = role_of(self.x), role_of(self.y)
        is_reversed = kinds in (("respiration", "ecg"), ("respiration", "other"), ("other", "ecg"))
        return self.y if is_reversed else self.x

    @property
    def breathing(self) -> Channel:
        return self.y if self.heart is self.x else self.x

    @property
    def is_cardiorespiratory(self) -> bool:
        return (role_of(self.heart), role_of(self.breathing)) == ("ecg", "respiration")

    def preset(self, name: str | None) -> Preset:
        """The named preset, or the one that suits these channels."""
        if name is not None:
            return preset_named(name)
        return WAVEFORM if self.is_cardiorespiratory else RAW


def choose_pair(recording: Recording, x: str | None = None, y: str | None = None) -> Pair:
    """The named channels, with a guess for one left out. Of two files, x is sought in the first."""
    channels = recording.channels
    if len(channels) < 2:
        raise CdvecError(
            f"The recording has only the channel {_names(channels)}, and the analysis needs two. "
            "Add the file that holds the other signal."
        )
    first = [channel for channel in channels if channel.file_number == 1]
    second = [channel for channel in channels if channel.file_number == 2] or first
    chosen_x = None if x is None else find_channel(channels, x, preferred=first)
    chosen_y = None if y is None else find_channel(channels, y, preferred=second)
    chosen_x = chosen_x or _guess(first, "ecg", "x", taken=chosen_y)
    chosen_y = chosen_y or _guess(second, "respiration", "y", taken=chosen_x)
    if len(channels) == 2:
        chosen_x = chosen_x or next(each for each in channels if each is not chosen_y)
        chosen_y = chosen_y or next(each for each in channels if each is not chosen_x)
    if chosen_x is None or chosen_y is None:
        unclear = "the heart (--x)" if chosen_x is None else "breathing (--y)"
        raise CdvecError(
            f"The channels' names do not show which one is {unclear}. "
            f"Choose from: {_names(channels)}."
        )
    if chosen_x is chosen_y:
        raise CdvecError(f"Both signals are “{chosen_x.name}”. Choose two different channels.")
    return Pair(chosen_x, chosen_y)


def find_channel(
    channels: Sequence[Channel], name: str, preferred: Sequence[Channel] = ()
) -> Channel:
    """By its exact name, or else by the first words of exactly one, in any letter case."""
    for channel in channels:
        if channel.name == name:
            return channel
    wanted = name.strip().casefold()
    for group in (preferred, channels):
        labels = {channel: channel.name.casefold().split(" (file ")[0] for channel in group}
        matches = [channel for channel, label in labels.items() if label == wanted] or [
            channel
            for channel, label in labels.items()
            if wanted and label.startswith(wanted) and not label[len(wanted)].isalnum()
        ]
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise CdvecError(f"“{name}” fits several channels. Choose one of: {_names(matches)}.")
    raise CdvecError(f"There is no channel “{name}”. Choose from: {_names(channels)}.")


def _guess(
    channels: Sequence[Channel], kind: Role, letter: str, taken: Channel | None
) -> Channel | None:
    free = [channel for channel in channels if channel is not taken]
    if len(channels) == 1 and free:
        return free[0]
    lettered = (each for each in free if each.name.casefold().split(" (file ")[0] == letter)
    return first_with_role(free, kind) or next(lettered, None)


def _names(channels: Sequence[Channel]) -> str:
    return wording.quoted_list(channel.name for channel in channels)
