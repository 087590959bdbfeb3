"""The sentences of Methods on beats and on bridged gaps, written from a recipe alone."""

from collections.abc import Iterator

from cdvec.model import wording
from cdvec.model.recipe import Recipe
from cdvec.model.recording import Role

# Where both channels have beats, they come from the earlier role.
_SOURCES: tuple[Role, ...] = ("ecg", "intervals", "pulse", "pressure")


def beat_sentences(recipe: Recipe, beat_edits: int) -> Iterator[str]:
    """How the beats were found and judged. They cite the detector's paper as [2]."""
    limits = recipe.thresholds
    edits = wording.counted(beat_edits, "manual correction")
    corrected = f"with {edits if beat_edits else 'no manual correction'}"
    outside = f"outside {limits.shortest_period_s:g} to {limits.longest_period_s:g} s"
    if recipe.revision < 2:
        yield (
            f"R peaks were detected with a Pan–Tompkins detector [2], {corrected}. Heart periods "
            f"{outside}, premature ones and those far from the running median were rejected, with "
            "the period that follows a short one."
        )
        return
    source = _source(recipe)
    if source == "intervals":
        yield f"Heart periods were taken from the recorded intervals, {corrected}."
        abnormal = "any beat that the file labelled as not normal"
    elif source == "ecg":
        yield (
            f"QRS complexes were detected with a Pan–Tompkins detector [2], {corrected}, and "
            "timed by cross-correlation with the mean normal complex of the same minute."
        )
        abnormal = "a beat whose shape differed from that complex"
    else:
        wave = "pulse wave" if source == "pulse" else "arterial pressure wave"
        yield (
            f"Beats were detected as the upstrokes of the {wave}, {corrected}, and timed by "
            "cross-correlation of its slope with that of the mean upstroke of the same minute."
        )
        abnormal = "a pulse whose shape differed from that upstroke"
    yield (
        f"The intervals on both sides of {abnormal} were rejected, as were those {outside}, "
        "premature ones and those that departed abruptly from the running median, with the "
        "interval that follows a short one."
    )


def bridging_sentences(recipe: Recipe) -> Iterator[str]:
    """Which gaps were used. It belongs in Methods if a result has the caution "bridged"."""
    limits = recipe.thresholds
    longest_s: dict[Role, tuple[str, float]] = {
        "ecg": ("the ECG", limits.bridged_ecg_s),
        "pulse": ("the pulse wave", limits.bridged_pulse_s),
        "pressure": ("pressure", limits.bridged_pulse_s),
        "breathing": ("breathing", limits.bridged_breathing_s),
    }
    roles = dict.fromkeys(each.role for each in recipe.preparations.values())
    gaps = [longest_s[role] for role in roles if role in longest_s]
    if gaps:
        lengths = " and ".join(f"{1000 * seconds:g} ms in {name}" for name, seconds in gaps)
        yield f"Gaps of up to {lengths} were filled by straight lines and kept."


def _source(recipe: Recipe) -> Role:
    """The role of the channel that gave the beats. One with no heart role is searched as an ECG."""
    roles = [each.role for each in recipe.preparations.values()]
    return next((role for role in _SOURCES if role in roles), "ecg")
