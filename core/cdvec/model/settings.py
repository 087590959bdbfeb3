"""The method's settings. Checks, flags, fields and table columns are all made from `SETTINGS`."""

import math
from dataclasses import dataclass
from typing import Any

from cdvec.model import checks
from cdvec.model.errors import CdvecError
from cdvec.model.presets import Preset, preset_named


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
    surrogates: int = 99
    start_s: float | None = None
    duration_s: float | None = None
    segment_limit: int | None = None
    """Use only the first so many segments, to compare c at equal usable length."""
    quick: bool = False
    """Allow c, M and the vectors of a long recording to come from a sample of the rows."""

    def __post_init__(self) -> None:
        if self.preset is not None:
            preset_named(self.preset)
        for name, setting in SETTINGS.items():
            setting.check(getattr(self, name))
        checks.whole_number("The segment limit", self.segment_limit, 1)
        if self.quick not in (True, False):
            raise CdvecError(f"quick is {self.quick!r:.60}. Give True or False.")

    def for_preset(self, name: str) -> "Settings":
        """Another preset on the same stretch. L, k1 and the like suited only the old one's rate."""
        return Settings(
            name,
            surrogates=self.surrogates,
            start_s=self.start_s,
            duration_s=self.duration_s,
            quick=self.quick,
        )

    def over(self, preset: Preset) -> Preset:
        """The preset with the user's values in place of its own. No other code picks a default."""
        chosen: dict[str, Any] = {
            name: value
            for name in SETTINGS
            if hasattr(preset, name) and (value := getattr(self, name)) is not None
        }
        return Preset(**vars(preset) | chosen)


@dataclass(frozen=True)
class SettingInfo:
    """How one number of `Settings` is named, explained and limited."""

    title: str
    noun: str
    """Starts a sentence about it."""
    flag: str
    meaning: str
    least: float = 1
    most: int = 10**9
    in_seconds: bool = False

    def check(self, value: object) -> None:
        if self.in_seconds:
            checks.seconds(self.noun, value, self.least)
        else:
            checks.whole_number(self.noun, value, int(self.least), self.most)


SETTINGS = {
    "segment_length": SettingInfo(
        "Segment length L", "The segment length L", "-L", "Samples in a segment"
    ),
    "decimation": SettingInfo(
        "Decimation", "The decimation", "-M", "Samples between segments' starts"
    ),
    "k1": SettingInfo("k1", "k1", "--k1", "How many nearest partners form the dip"),
    "k2": SettingInfo("k2", "k2", "--k2", "How many partners c looks at in all"),
    "theiler_s": SettingInfo(
        "Theiler window",
        "The Theiler window",
        "--theiler",
        "Partners this near in time are left out",
        least=0,
        in_seconds=True,
    ),
    "downsampling": SettingInfo(
        "Downsampling",
        "The downsampling factor",
        "--downsampling",
        "Divides the preset's rate",
        most=10_000,
    ),
    "surrogates": SettingInfo(
        "Time shifts",
        "The number of surrogates",
        "--surrogates",
        "Time shifts in the test: 99 unless given, and 0 for no test",
        least=0,
        most=9999,
    ),
    "start_s": SettingInfo(
        "Start", "The start", "--start", "Where the stretch begins", -math.inf, in_seconds=True
    ),
    "duration_s": SettingInfo(
        "Duration", "The duration", "--duration", "How long the stretch is", 0, in_seconds=True
    ),
}
