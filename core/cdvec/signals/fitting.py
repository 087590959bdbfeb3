"""Fitting the method's parameters to the data that there is, which gives the recipe."""

from cdvec.method.coupling import QUICK_ROWS, require_partners
from cdvec.method.segments import fewest_partners
from cdvec.model import checks, wording
from cdvec.model.errors import CdvecError
from cdvec.model.recipe import Recipe, whole_samples
from cdvec.model.result import Caution
from cdvec.signals.plan import Plan
from cdvec.signals.shortfall import cause_of_loss

# The paper advises a k2 of at least this many times k1. Lowering it that far needs no note.
SOUND_RANK_RATIO = 10


def fit_recipe(plan: Plan) -> tuple[Recipe, list[Caution]]:
    """Make the recipe, lowering preset values that the data are too short for.

    A value that the user set is never changed: if it does not fit, that is an error.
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
            raise _too_few_segments(plan)
        if quarter < SOUND_RANK_RATIO * k1:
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
        given=plan.third.channel.name if plan.third else None,
        given_preparation=plan.third.preparation if plan.third else None,
        sampled_rows=QUICK_ROWS if asked.quick and plan.segment_count > QUICK_ROWS else None,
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
    if cause := cause_of_loss(plan):
        raise CdvecError(f"No segment is left to analyse: {cause}")
    raise CdvecError(
        f"Too few segments: no clean stretch holds the {plan.preset.segment_length} samples of "
        "one. Lower L, or use a longer stretch."
    )


def _too_few_segments(plan: Plan) -> CdvecError:
    usable = wording.duration(plan.usable_seconds)
    if cause := cause_of_loss(plan):
        whole = wording.duration(plan.grid.duration_s)
        return CdvecError(f"Too few segments, as only {usable} of {whole} can be used: {cause}")
    fewer_marks = " or fewer marks" if "marked" in plan.excluded_seconds else ""
    return CdvecError(
        f"Too few segments: {usable} of usable data give {plan.segment_count}, not enough for "
        f"k1 = {plan.preset.k1}. Use a longer stretch{fewer_marks}, or lower k1, the decimation "
        "or the Theiler window."
    )
