"""Everything that a user decides about an analysis."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from numbers import Real
from typing import Any, TypedDict, Unpack, get_args

from cdvec.model.arrays import Floats
from cdvec.model.errors import CdvecError
from cdvec.model.marks import BeatEdits, Mark, spans_of
from cdvec.model.recording import Role
from cdvec.model.settings import Settings


@dataclass(frozen=True)
class ChannelChoice:
    """What the user says that a channel is, and what to call it."""

    name: str
    role: Role | None = None
    label: str = ""

    def __post_init__(self) -> None:
        if self.role is not None and self.role not in get_args(Role):
            raise CdvecError(
                f"There is no role “{self.role}”. Choose one of {', '.join(get_args(Role))}."
            )


@dataclass(frozen=True)
class Inputs:
    """With a recording, these determine a result. Channels left as None are guessed."""

    x: str | None = None
    y: str | None = None
    settings: Settings = field(default_factory=Settings)
    marks: tuple[Mark, ...] = ()
    beat_edits: BeatEdits = field(default_factory=BeatEdits)
    channels: tuple[ChannelChoice, ...] = ()
    given: str | None = None
    """A third channel to allow for."""

    def with_settings(self, **changes: Any) -> "Inputs":
        return replace(self, settings=replace(self.settings, **changes))

    @cached_property
    def marked(self) -> Floats:
        return spans_of(self.marks)

    @cached_property
    def key(self) -> str:
        """A digest that is equal for inputs that give the same result.

        Studies store this. Whatever is at its default is left out, so that adding a choice makes
        no stored result stale. So is `quick`: a quick result answers the same question as the exact
        one, and its recipe tells them apart.
        """
        defaults = asdict(Settings())
        settings = {
            name: value if isinstance(value, str) else float(value)
            for name, value in asdict(self.settings).items()
            if value != defaults[name] and name != "quick"
        }
        beats = [sorted(map(float, times)) for times in asdict(self.beat_edits).values()]
        parts: list[object] = [self.x, self.y, settings, beats]
        if self.channels or self.given:
            channels = {each.name: [each.role, each.label] for each in self.channels}
            parts += [channels, self.given]
        digest = hashlib.sha256(json.dumps(parts, sort_keys=True).encode())
        digest.update(self.marked.astype("<f8").tobytes())
        return digest.hexdigest()[:24]


class Choices(TypedDict, total=False):
    """The keyword arguments that the public functions share. None stands for the default."""

    x: str | None
    y: str | None
    roles: Mapping[str, Role] | None
    given: str | None
    marks: Iterable[tuple[float, float]] | tuple[float, float] | None
    preset: str | None
    segment_length: int | None
    decimation: int | None
    k1: int | None
    k2: int | None
    theiler_s: float | None
    downsampling: int | None
    surrogates: int | None
    start_s: float | None
    duration_s: float | None


def inputs_from(**choices: Unpack[Choices]) -> Inputs:
    known = Choices.__annotations__
    if unknown := choices.keys() - known.keys():
        raise TypeError(f"Unknown argument {min(unknown)!r}. Choose from: {', '.join(known)}.")
    made: dict[str, Any] = {name: value for name, value in choices.items() if value is not None}
    x, y, given = (_channel_name(name, made.pop(name, None)) for name in ("x", "y", "given"))
    marks, channels = _marks(made.pop("marks", ())), _channels(made.pop("roles", {}))
    return Inputs(x, y, Settings(**made), marks, channels=channels, given=given)


def _channel_name(argument: str, name: object) -> str | None:
    if name is None or isinstance(name, str):
        return name
    raise CdvecError(
        f"{argument} is of the type {type(name).__name__}. Give a channel's name; "
        "Recording.from_arrays makes a recording of arrays."
    )


def _marks(given: Any) -> tuple[Mark, ...]:
    """Marks from (start, end) pairs, or from one such pair."""
    try:
        items = list(given)
        pairs = [items] if items and all(isinstance(each, Real) for each in items) else items
        if any(isinstance(each, str) for each in pairs):
            raise TypeError
        edges = [(float(start), float(end)) for start, end in pairs]
    except (TypeError, ValueError):
        raise CdvecError(
            f"marks is {given!r:.60}. Give (start, end) pairs in seconds, such as [(130, 138.5)]."
        ) from None
    return tuple(Mark(*each) for each in edges)


def _channels(roles: object) -> tuple[ChannelChoice, ...]:
    if not isinstance(roles, Mapping):
        raise CdvecError(f"roles is {roles!r:.60}. Give a dictionary, such as {{'RSP': 'ecg'}}.")
    return tuple(ChannelChoice(str(name), role) for name, role in roles.items())
