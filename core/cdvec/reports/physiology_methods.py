"""The Methods paragraphs on heart rate variability, breathing, pressure and the triangle."""

from collections.abc import Iterator, Sequence

from cdvec.model.physiology import HF_HZ, LF_HZ
from cdvec.model.result import Result

# Each sentence is used if any result has the measure that it defines.
_DEFINITIONS = {
    "heart_rate_bpm": "Mean heart rate was 60 s divided by the mean of the kept beat-to-beat "
    "intervals.",
    "sdnn_ms": "SDNN was their standard deviation, and RMSSD the root mean square of the "
    "differences between adjacent kept intervals.",
    "hf_ms2": f"LF ({LF_HZ[0]:.2f} to {LF_HZ[1]:.2f} Hz) and HF ({HF_HZ[0]:.2f} to {HF_HZ[1]:.2f} "
    "Hz) power came from Welch's method on the intervals splined to 4 Hz, with linearly detrended "
    "Hann windows of 120 s and 60 s that overlapped by three quarters; a window was dropped if "
    "gaps took more than a quarter of its weight, and power was scaled up for smaller gaps.",
    "breathing_rate_per_min": "Breaths were the swings of the smoothed breathing trace that "
    "reached a fifth of the usual depth, and the breathing rate was 60 s divided by their mean "
    "length.",
    "resphrv_ms": "Respiratory heart rate variability (RespHRV, or respiratory sinus arrhythmia) "
    "was the peak-valley estimate: the longest interval in expiration less the shortest in "
    "inspiration, each phase extended by 0.75 s, averaged over breaths with negative values as 0. "
    "The phases were exchanged in a recording where that gave the larger mean. It was not reported "
    "where the heart period kept no significant phase to breathing.",
    "coherence": "Coherence was the magnitude-squared coherence of heart period and breathing at "
    "the median breath's frequency, in 60 s windows.",
}
_FROM_PULSES = (
    "Beats were timed from the pulse, not from an ECG, so these are measures of pulse rate "
    "variability."
)
_SYSTOLIC = (
    "Systolic pressure was the highest pressure in each kept beat, or the value that the file gave "
    "for it. Beats with almost no pulse, or far from the running median, were left out. Neither it "
    "nor a heart period paired with it was high-pass filtered."
)
_TRIANGLE = (
    "Heart period, breathing and systolic pressure were also tested in pairs under the "
    "heart-period preset, each pair with the third signal allowed for. A link was called direct "
    "if it remained, and explained if it was significant only without the third signal. "
    "Where links explained each other, only the weakest was called explained."
)


def physiology_methods(results: Sequence[Result]) -> list[str]:
    """The paragraphs that these results need, which may be none."""
    paragraphs = " ".join(_measures(results)), " ".join(_pressure(results))
    return [each for each in paragraphs if each]


def _measures(results: Sequence[Result]) -> Iterator[str]:
    for name, sentence in _DEFINITIONS.items():
        if any(getattr(result.physiology, name, None) is not None for result in results):
            yield sentence
    for result in results:
        roles = {each.role for each in result.recipe.preparations.values()}
        has_beats = result.physiology is not None and result.physiology.heart_rate_bpm is not None
        if has_beats and not roles & {"ecg", "intervals"}:
            yield _FROM_PULSES
            return


def _pressure(results: Sequence[Result]) -> Iterator[str]:
    quantities = {each.quantity for one in results for each in one.recipe.preparations.values()}
    has_triangle = any(result.triangle for result in results)
    if has_triangle or "systolic" in quantities:
        yield _SYSTOLIC
    if has_triangle:
        yield _TRIANGLE
