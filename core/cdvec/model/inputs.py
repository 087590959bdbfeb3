"""Everything that a user decides about an analysis."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any, TypedDict, Unpack

from cdvec.model import checks
from cdvec.model.arrays import Floats
from cdvec.model.marks import BeatEdits, Mark, spans_of
from cdvec.model.presets import preset_named

DEFAULT_SURROGATES = 99
MOST_SURROGATES = 9999


@dataclass(frozen=True)
class Settings:
    """None takes the preset's value, and the preset itself then follows from the channels."""

    preset: str | None = None
    segment_length: int | None = None
    decimation: int | None = None
    k1: int | None = None
    k2: int | None = None
    theiler_s: float | None = None
    downsampling: int = 1
    """Divides the preset's rate."""
    surrogates: int = DEFAULT_SURROGATES
    """Time shifts in the significance test; 0 leaves the test out."""
    start_s: float | None = None
    duration_s: float | None = None
    segment_limit: int | None = None
    """Use only the first so many segments, to compare at equal usable length."""

    def __post_init__(self) -> None:
        if self.preset is not None:
            preset_named(self.preset)
        checks.whole_number("The segment length L", self.segment_length, 1)
        checks.whole_number("The decimation", self.decimation, 1)
        checks.whole_number("k1", self.k1, 1)
        checks.whole_number("k2", self.k2, 1)
        checks.whole_number("The downsampling factor", self.downsampling, 1, 10_000)
        checks.whole_number("The number of surrogates", self.surrogates, 0, MOST_SURROGATES)
        checks.whole_number("The segment limit", self.segment_limit, 1)
        checks.seconds("The Theiler window", self.theiler_s, 0)
        checks.seconds("The start", self.start_s)
        checks.seconds("The duration", self.duration_s, 0)


@dataclass(frozen=True)
class Inputs:
    """With a recording, these determine a result. Channels left as None are guessed."""

    x: str | None = None
    y: str | None = None
    settings: Settings = field(default_factory=Settings)
    marks: tuple[Mark, ...] = ()
    beat_edits: BeatEdits = field(default_factory=BeatEdits)

    def with_settings(self, **changes: Any) -> "Inputs":
        return replace(self, settings=replace(self.settings, **changes))

    @cached_property
    def marked(self) -> Floats:
        return spans_of(self.marks)

    @cached_property
    def key(self) -> str:
        """Equal for inputs that give the same numbers; a mark's reason is no part of it.

        Studies store this. Settings at their defaults are left out, so that adding a setting
        makes no stored result stale.
        """
        defaults = asdict(Settings())
        settings = {
            name: value if isinstance(value, str) else float(value)
            for name, value in asdict(self.settings).items()
            if value != defaults[name]
        }
        beats = [sorted(map(float, times)) for times in asdict(self.beat_edits).values()]
        digest = hashlib.sha256(
            json.dumps([self.x, self.y, settings, beats], sort_keys=True).encode()
        )
        digest.update(self.marked.astype("<f8").tobytes())
        return digest.hexdigest()[:24]


class Choices(TypedDict, total=False):
    """The keyword arguments that the public functions share."""

    x: str | None
    y: str | None
    marks: Iterable[tuple[float, float]]
    preset: str | None
    segment_length: int | None
    decimation: int | None
    k1: int | None
    k2: int | None
    theiler_s: float | None
    downsampling: int
    surrogates: int
    start_s: float | None
    duration_s: float | None


def inputs_from(**choices: Unpack[Choices]) -> Inputs:
    known = Choices.__annotations__
    if unknown := choices.keys() - known.keys():
        raise TypeError(f"Unknown argument {min(unknown)!r}. Choose from: {', '.join(known)}.")
    settings: dict[str, Any] = dict(choices)
    x, y = settings.pop("x", None), settings.pop("y", None)
    marks = tuple(Mark(float(start), float(end)) for start, end in settings.pop("marks", ()))
    return Inputs(x, y, Settings(**settings), marks)
