"""Missing samples: which gaps are short enough to bridge, and what to tell the user."""

from cdvec.model import wording
from cdvec.model.arrays import Floats
from cdvec.model.presets import PAPER, RAW, Preset
from cdvec.model.recipe import Thresholds
from cdvec.model.recording import Channel, Role
from cdvec.model.roles import role_of

LONGEST_BRIDGED_S: dict[Role, float] = {
    "ecg": Thresholds.bridged_ecg_s,
    "pulse": Thresholds.bridged_pulse_s,
    "pressure": Thresholds.bridged_pulse_s,
    "breathing": Thresholds.bridged_breathing_s,
}
"""Each is far shorter than a QRS complex, an upstroke or a breath, so it can hide none."""


def long_gaps(channel: Channel) -> Floats:
    """The time spans of missing data that are too long to bridge."""
    gaps = channel.missing_spans
    longest_s = 0 if channel.per_beat else LONGEST_BRIDGED_S.get(role_of(channel), 0)
    return gaps[gaps[:, 1] - gaps[:, 0] > longest_s + 1e-6]


def left_out(channel: Channel, preset: Preset) -> Floats:
    """The missing data that a preset leaves out. The unfiltered ones bridge no gap."""
    return channel.missing_spans if preset.name in (PAPER.name, RAW.name) else long_gaps(channel)


def missing_warning(channel: Channel, missing: int) -> str:
    return (
        f"“{channel.name}” has {wording.counted(missing, 'missing sample')} "
        f"({wording.duration(missing / channel.rate_hz)}). An analysis leaves them out, or bridges "
        "a gap that is too short to hide a beat or a breath."
    )
