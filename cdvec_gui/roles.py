"""What the user's choice of channels says about their roles, as changes to an entry."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from cdvec.front import Entry, Pair, choose_pair, role_from_signal
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import ChannelChoice
from cdvec.model.presets import RAW
from cdvec.model.progress import Progress
from cdvec.model.recording import Channel, Recording, Role
from cdvec.model.roles import named_role, role_of
from cdvec.model.settings import Settings

CHANNEL_FIELDS = ("x", "y", "given", "channels")
"""The fields of an entry that say which channels are analysed, and as what."""
MOST_RECOGNISED = 8
BEATING_ROLES: tuple[Role, ...] = ("ecg", "pulse", "pressure", "intervals")
ROLE_TITLES: dict[Role, str] = {
    "ecg": "ECG",
    "pulse": "Pulse",
    "pressure": "Pressure",
    "intervals": "Intervals",
    "breathing": "Breathing",
    "other": "Other",
}


def with_choice(entry: Entry, name: str, **changes: Any) -> Entry:
    """The entry with another role or label for one channel."""
    choices = {choice.name: choice for choice in entry.channels}
    choices[name] = replace(choices.get(name, ChannelChoice(name)), **changes)
    return replace(entry, channels=tuple(c for c in choices.values() if c.role or c.label))


def role_as_heart(channel: Channel) -> Role:
    """The role of a channel that is put in the Heart box. This may read its samples."""
    if (named := named_role(channel)) is not None and named in BEATING_ROLES:
        return named
    look = role_from_signal(channel)
    return look if look in BEATING_ROLES else "ecg"


def role_as_partner(channel: Channel) -> Role:
    """The role of a channel that is put in the Breathing box. This may read its samples."""
    named = named_role(channel)
    if named is None:
        look = role_from_signal(channel)
        return look if look in ("pulse", "pressure") else "breathing"
    if named == "pulse" and role_from_signal(channel) != "breathing":
        return named
    # Systolic values and intervals follow the breath, so their look would mislead.
    return named if named in ("pressure", "intervals") else "breathing"


def pair_changes(
    entry: Entry, recording: Recording, x: str | None, y: str | None, roles: Mapping[str, Role]
) -> dict[str, Any]:
    """The changes that make an entry analyse these channels in these roles; none if it does."""
    changed = replace(entry, x=x, y=y, given=None if entry.given in (x, y) else entry.given)
    # A channel that leaves its box gives up the role that the box gave it.
    for choice in entry.channels:
        if choice.name in {entry.x, entry.y} - {x, y} and choice.role in ("ecg", "breathing"):
            changed = with_choice(changed, choice.name, role=None)
    for channel in recording.channels:
        if (role := roles.get(channel.name)) is not None:
            is_plain = role == named_role(channel) and role in ("ecg", "breathing")
            changed = with_choice(changed, channel.name, role=None if is_plain else role)
    if roles:
        changed = with_roles_settled(changed, recording)
    pair = _pair_of(changed, recording)
    if pair is not None and pair == _pair_of(entry, recording):
        return {}
    return {name: getattr(changed, name) for name in CHANNEL_FIELDS}


def recognised_pair(
    channels: Sequence[Channel], pair: Pair | None, progress: Progress
) -> dict[str, Role]:
    """The roles of a heart's channel and its partner, if their look tells more than their names.

    That is so for nameless channels, and for crossed cables. This reads samples.
    """
    if pair is not None and pair.suits_heart_period:
        heart, partner = pair.heart, pair.partner
        if heart.is_role_chosen or partner.is_role_chosen or role_from_signal(heart) != "breathing":
            return {}
        look = role_from_signal(partner)
        return {partner.name: look, heart.name: "breathing"} if look in BEATING_ROLES else {}
    nameless = [each for each in channels if named_role(each) is None][:MOST_RECOGNISED]
    by_role = {role_of(each): each for each in reversed(channels)}
    for channel in nameless:
        progress.update(0)
        by_role.setdefault(role_from_signal(channel), channel)
    for roles in product(BEATING_ROLES, ("breathing", "pressure")):
        found = {by_role[role].name: role for role in roles if role in by_role}
        if len(found) == 2 and any(each.name in found for each in nameless):
            return found
    return {}


def with_roles_settled(entry: Entry, recording: Recording) -> Entry:
    """The entry, set to be analysed by its heart period if its channels' names allow that.

    The command line leaves a pulse wave raw until its role is given; the window gives it.
    """
    pair = _pair_of(entry, recording)
    if pair is not None and pair.suits_heart_period and pair.preset(None).name == RAW.name:
        for channel in (pair.x, pair.y):
            entry = with_choice(entry, channel.name, role=role_of(channel))
    return entry


def _pair_of(entry: Entry, recording: Recording) -> Pair | None:
    try:
        return choose_pair(recording, entry.inputs(Settings()))
    except CdvecError:
        return None
