"""Fitting the method's parameters to the data that there is, which gives the recipe."""

from cdvec.method.coupling import require_partners
from cdvec.method.segments import fewest_partners
from cdvec.model import checks, wording
from cdvec.model.errors import CdvecError
from cdvec.model.recipe import Recipe, whole_samples
from cdvec.model.result import Caution, Exclusion
from cdvec.signals.plan import Plan


def fit_recipe(plan: Plan) -> tuple[Recipe, list[Caution]]:
    """Make the recipe, with a note for each preset value that had to give way.

    A value that the user set never gives way: if it does not fit, that is an error.
    """
    asked, preset, rate = plan.inputs.settings, plan.preset, plan.grid.rate_hz
    k1, k2 = preset.k1, preset.k2
    checks.rank_order(k1, k2)
    require_segments(plan)
    notes = []

    theiler_s = preset.theiler_s
    # Any wider, and the window would take more than half of a segment's partners.
    widest_s = plan.segment_count * plan.preset.decimation // 4 / rate
    if asked.theiler_s is None and theiler_s > widest_s:
        notes.append(
            f"The recording is too short for the preset's Theiler window of {theiler_s:g} s, "
            f"so it was lowered to {widest_s:.3g} s."
        )
        theiler_s = widest_s

    partners = fewest_partners(plan.starts, whole_samples(theiler_s, rate))
    quarter = partners // 4
    if asked.k2 is None and k2 > quarter:
        if quarter <= k1:
            raise CdvecError(
                f"Too few segments: {wording.duration(plan.usable_seconds)} of usable data give "
                f"{plan.segment_count}, not enough for k1 = {k1}. Use a longer stretch or fewer "
                "marks, or lower k1, the decimation or the Theiler window."
            )
        notes.append(
            f"The recording is too short for the preset's k2 of {k2}, so k2 was lowered to "
            f"{quarter}, a quarter of each segment's partners."
        )
        k2 = quarter
    require_partners(plan.segment_count, partners, k2)

    x_preparation, y_preparation = plan.preparations
    recipe = Recipe(
        preset=preset.name,
        x=plan.pair.x.name,
        y=plan.pair.y.name,
        rate_hz=float(rate),
        downsampling=int(asked.downsampling),
        segment_length=int(plan.preset.segment_length),
        decimation=int(plan.preset.decimation),
        k1=int(k1),
        k2=int(k2),
        theiler_s=float(theiler_s),
        surrogates=int(asked.surrogates),
        start_s=float(plan.grid.start_s),
        duration_s=float(plan.grid.duration_s),
        x_preparation=x_preparation,
        y_preparation=y_preparation,
    )
    return recipe, [Caution("adjusted", note) for note in notes]


def theiler_guards(plan: Plan) -> bool:
    """Whether the Theiler window leaves out all partners that overlap or adjoin a segment."""
    preset = plan.preset
    window = whole_samples(preset.theiler_s, plan.grid.rate_hz)
    return window >= max(preset.segment_length, preset.decimation)


def require_segments(plan: Plan) -> None:
    if plan.segment_count:
        return
    problems: dict[Exclusion, str] = {
        "marked": "everything is marked, or too nearly so. Remove or shorten some marks.",
        "missing": "the data are missing. Choose other channels or another stretch.",
        "implausible": "no plausible heart periods were found. Check that the heart channel is an "
        "ECG, or use the waveform preset.",
    }
    lost = plan.excluded_seconds
    cause = max(problems, key=lambda each: lost.get(each, 0))
    if lost.get(cause, 0) >= plan.grid.duration_s / 3:
        raise CdvecError(f"No segment is left to analyse: {problems[cause]}")
    raise CdvecError(
        f"Too few segments: no clean stretch holds the {plan.preset.segment_length} samples of "
        "one. Lower L, or use a longer stretch with fewer marks and gaps."
    )
