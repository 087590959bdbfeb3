"""The presets: how two signals are prepared, and the method's usual parameters for them."""

from dataclasses import dataclass

from cdvec.model.errors import CdvecError


@dataclass(frozen=True)
class Band:
    """Cut-offs of second-order, zero-phase Butterworth filters; None leaves that side open."""

    high_pass_hz: float | None = None
    low_pass_hz: float | None = None


@dataclass(frozen=True)
class Preset:
    name: str
    title: str
    summary: str
    """What it can and cannot tell, in a line."""
    rate_hz: float | None
    """None keeps the lower of the two signals' rates."""
    segment_length: int
    decimation: int
    k1: int
    k2: int
    theiler_s: float
    heart_band: Band = Band()
    breathing_band: Band = Band()
    uses_beats: bool = False


WAVEFORM = Preset(
    "waveform",
    "Waveform",
    "Finds any link with the ECG's shape. Cannot tell a change of rhythm from a moving electrode.",
    rate_hz=96,
    segment_length=20,
    decimation=20,
    k1=10,
    k2=1000,
    theiler_s=30,
    heart_band=Band(0.5),
    breathing_band=Band(0.05, 2),
)
HEART_PERIOD = Preset(
    "heart-period",
    "Heart period",
    "Finds links with the timing of beats, such as sinus arrhythmia. Blind to the ECG's shape.",
    rate_hz=4,
    segment_length=16,
    decimation=1,
    k1=10,
    k2=1000,
    theiler_s=30,
    heart_band=Band(0.05),
    breathing_band=Band(0.05),
    uses_beats=True,
)
PAPER = Preset(
    "paper",
    "As in the paper",
    "Compares with the published figures. Unfiltered, so it cannot tell drift from coupling.",
    rate_hz=96,
    segment_length=20,
    decimation=20,
    k1=10,
    k2=1000,
    theiler_s=0,
)
RAW = Preset(
    "raw",
    "Raw",
    "Takes any two signals as they are. Cannot tell drift from coupling, and L needs tuning.",
    rate_hz=None,
    segment_length=20,
    decimation=1,
    k1=10,
    k2=100,
    theiler_s=0,
)
PRESETS = {preset.name: preset for preset in (WAVEFORM, HEART_PERIOD, PAPER, RAW)}


def preset_named(name: str) -> Preset:
    if name not in PRESETS:
        raise CdvecError(f"There is no preset “{name}”. Choose one of {', '.join(PRESETS)}.")
    return PRESETS[name]
