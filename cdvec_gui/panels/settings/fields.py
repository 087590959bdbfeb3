"""The number settings: what each is called, what it means and which values it takes."""

from dataclasses import dataclass

from cdvec.model.settings import SETTINGS


@dataclass(frozen=True)
class Field:
    setting: str
    label: str
    tip: str
    low: float = 1
    high: float = 1_000_000
    in_seconds: bool = False


FIELDS = (
    Field(
        "segment_length",
        "Length L",
        "Samples in a segment. Too long a segment fakes coupling: see Tune L.",
        high=10_000,
    ),
    Field(
        "decimation",
        "Decimation",
        "Samples from one segment's start to the next (M in the paper). Raising it thins the "
        "segments and leaves their contents alone.",
    ),
    Field(
        "downsampling",
        "Downsampling",
        "Divides the preset's sampling rate. For smooth signals that were sampled too fast.",
        high=10_000,
    ),
    Field("k1", "k1", "How many of the nearest partners form the dip."),
    Field("k2", "k2", "How many partners c looks at in all: 10 to 100 times k1."),
    Field(
        "theiler_s",
        "Theiler window",
        "Partners this near in time are left out, since neighbours in time fake coupling.",
        low=0,
        in_seconds=True,
    ),
    Field(
        "surrogates",
        "Time shifts",
        "Shifts in the significance test. With 99 the smallest p is 0.01; 0 leaves the test out.",
        low=0,
        high=SETTINGS["surrogates"].most,
    ),
    Field("start_s", "Start", "Where the analysis begins.", 0, 10_000_000, in_seconds=True),
    Field("duration_s", "Duration", "How much to analyse.", 0, 10_000_000, in_seconds=True),
)
