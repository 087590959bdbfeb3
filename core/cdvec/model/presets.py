"""The presets: how two signals are prepared, and the method's usual parameters for them."""

from dataclasses import dataclass, replace

from cdvec.model.errors import CdvecError
from cdvec.model.recipe import UNFILTERED, Band, Preparation
from cdvec.model.recording import Role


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
    heart_band: Band = UNFILTERED
    partner_band: Band = UNFILTERED
    uses_beats: bool = False

    def preparations(self, heart: Role, partner: Role) -> tuple[Preparation, Preparation]:
        """How the heart's channel and its partner are prepared, given their roles."""
        for_heart = Preparation(heart, band=self.heart_band)
        for_partner = Preparation(partner, band=self.partner_band)
        if not self.uses_beats:
            return for_heart, for_partner
        # Pressure acts on the heart over tens of seconds, which the high-pass would hide.
        systolic = Preparation("pressure", "systolic", is_detrended=True)
        detrended = Preparation(heart, "heart_period", is_detrended=True)
        if partner == "pressure":
            return detrended, systolic
        if heart == "pressure":
            return systolic, for_partner
        if self.heart_band == UNFILTERED:
            return detrended, for_partner
        return replace(for_heart, quantity="heart_period"), for_partner

    def for_table_with_pressure(self) -> "Preset":
        """This preset with one heart period, only detrended, for all of a table's partners."""
        return replace(self, heart_band=UNFILTERED) if self.uses_beats else self

    def could_give(self, x: Preparation, y: Preparation) -> bool:
        """Whether this preset still prepares such channels in this way."""
        return any(
            (heart, partner) == preset.preparations(heart.role, partner.role)
            for preset in (self, self.for_table_with_pressure())
            for heart, partner in ((x, y), (y, x))
        )


WAVEFORM = Preset(
    "waveform",
    "Waveform",
    "Asks whether breathing drives the heart's rhythm, and whether it shows in the ECG's shape.",
    rate_hz=96,
    segment_length=20,
    decimation=20,
    k1=10,
    k2=1000,
    theiler_s=30,
    heart_band=Band(0.5),
    partner_band=Band(0.05, 2),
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
    partner_band=Band(0.05),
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
