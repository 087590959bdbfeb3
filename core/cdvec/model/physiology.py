"""The usual measures of heart and breathing, which a paper gives beside the coupling."""

from dataclasses import dataclass, field

LF_HZ, HF_HZ = (0.04, 0.15), (0.15, 0.40)


@dataclass(frozen=True)
class PhaseCurve:
    """The heart period over one average breath, which starts on breathing in."""

    phase_degrees: tuple[float, ...]
    mean_ms: tuple[float, ...]
    """How far the heart period lies from its mean."""
    low_ms: tuple[float, ...]
    """With `high_ms`, the mean's 95 % interval."""
    high_ms: tuple[float, ...]
    breathing_out_degrees: float
    """Where breathing out begins."""


@dataclass(frozen=True)
class Physiology:
    """Heart rate variability and breathing. A measure that the data cannot support is None."""

    heart_rate_bpm: float | None = None
    sdnn_ms: float | None = None
    rmssd_ms: float | None = None
    beats_left_out_percent: float | None = None
    beats_edited_percent: float | None = None
    lf_ms2: float | None = None
    hf_ms2: float | None = None
    breathing_rate_per_min: float | None = None
    resphrv_ms: float | None = None
    coherence: float | None = None
    reasons: dict[str, str] = field(default_factory=dict)
    """Why a measure is None, by its name."""
    phase_curve: PhaseCurve | None = None


@dataclass(frozen=True)
class Measure:
    """How to present one of `Physiology`'s numbers."""

    title: str
    unit: str
    decimals: int

    def text(self, value: float | None) -> str:
        return "–" if value is None else f"{value:.{self.decimals}f} {self.unit}".strip()


MEASURES = {
    "heart_rate_bpm": Measure("Heart rate", "bpm", 1),
    "sdnn_ms": Measure("SDNN", "ms", 1),
    "rmssd_ms": Measure("RMSSD", "ms", 1),
    "beats_left_out_percent": Measure("Beats left out", "%", 1),
    "beats_edited_percent": Measure("Beats edited", "%", 1),
    "lf_ms2": Measure("LF power", "ms²", 0),
    "hf_ms2": Measure("HF power", "ms²", 0),
    "breathing_rate_per_min": Measure("Breathing rate", "/min", 1),
    "resphrv_ms": Measure("RespHRV", "ms", 1),
    "coherence": Measure("Coherence", "", 2),
}
