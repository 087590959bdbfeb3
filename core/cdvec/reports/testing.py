"""What Methods says of the pulse's removal, the strength and the tests, from the recipes."""

from collections.abc import Iterator, Sequence

from cdvec.method import strength
from cdvec.method.verdict import FEWEST_SHIFTS
from cdvec.model.recipe import Recipe
from cdvec.model.result import OPPOSITE, Result

_FIT = "by least squares on time-lagged linear, saturating and squared terms"


def pulse_sentences(recipe: Recipe) -> Iterator[str]:
    if recipe.removes_pulse:
        yield (
            "The cardiac pulse was removed from the breathing trace by regression on the train of "
            f"beats, followed by a low-pass filter at {recipe.thresholds.pulse_cutoff_share:g} "
            "times the median heart rate (not for breathing with one value a beat)."
        )


def testing_sentences(answers: Sequence[Result]) -> Iterator[str]:
    """Describe the strength, the tests and the rules of the verdict, for answers made alike."""
    recipe = answers[0].recipe
    if any(each.y_to_x.strength is not None for each in answers):
        yield (
            "As an addition to the published method, the strength is c with k1 and k2 at "
            f"{100 * strength.NEAR_SHARE:g} % and {100 * strength.FAR_SHARE:g} % of the partners, "
            f"from up to {strength.MOST_SEGMENTS} evenly spread segments, and with the driver's "
            "samples replaced by their ranks. Its 95 % interval is a linearised "
            f"jackknife over {strength.PARTS} consecutive parts of the recording."
        )
    counts = sorted({len(each.y_to_x.null.c) for each in answers if each.y_to_x.null})
    if not counts:
        yield "No significance test was run."
        return
    shifts = " to ".join(dict.fromkeys(map(str, (counts[0], counts[-1]))))
    yield _first_test(recipe, shifts) if recipe.revision == 1 else _shift_test(recipe, shifts)
    if counts[-1] < FEWEST_SHIFTS:
        yield "These shifts were too few for a verdict."
        return
    yield from _fitted_tests(answers[0])
    yield _rules(recipe)


def _first_test(recipe: Recipe, shifts: str) -> str:
    return (
        f"As an addition to the published method, c was tested against {shifts} evenly spaced "
        "circular time shifts of the driver's segments, after subtracting from each distance the "
        "mean at its separation in time, and with the spread of the shifted vectors widened by a "
        f"factor of {recipe.thresholds.widening:g}. The one-sided p is the share of shifts, "
        "counting the unshifted one, with a c at least as large."
    )


def _shift_test(recipe: Recipe, shifts: str) -> str:
    statistic, scale = "c, from root-mean-square distances", "1 − c"
    if recipe.is_noisy:
        scale = "the square root of 1 − likeness"
        statistic = (
            "the likeness: the rank correlation of the driver's segments between the times of "
            "each segment of the driven signal and of its k1 nearest partners"
        )
    return (
        f"The test, also an addition, used up to {recipe.thresholds.tested_rows} evenly spread "
        f"segments. Its statistic was {statistic}, less the mean at each separation in time. It "
        f"was compared with {shifts} evenly spaced circular time shifts of the driver, whose "
        f"spread was widened by a factor of {recipe.thresholds.widening:g}. The one-sided p was "
        "corrected for the two directions by the step-down maximum of Westfall and Young. The "
        "band of chance is the surrogates' range without its tails of "
        f"{100 * recipe.thresholds.significance_level:g} %, turned into a distance by taking the "
        f"vector's first k1 entries to scale as {scale}."
    )


def _fitted_tests(answer: Result) -> Iterator[str]:
    recipe = answer.recipe
    limits = recipe.thresholds
    if recipe.given:
        whose = "both signals (with the likeness as a share of the driver's variance)"
        whose = "the driver" if recipe.favoured else whose
        yield (
            f"To allow for “{answer.names.given or recipe.given}”, its fit ({_FIT}) was subtracted "
            f"from {whose} and the test repeated, with the shifts' spread widened by "
            f"{limits.third_widening:g} and to a standard deviation of at least "
            f"{limits.least_third_spread:g}. The link counted as direct if "
            "either direction stayed significant."
        )
    if not recipe.tests_echo:
        return
    tested = "Each direction"
    if recipe.favoured:
        tested = (
            "Breathing was taken to be the likelier driver on physiological grounds, so only "
            f"{answer.names.arrow(OPPOSITE[recipe.favoured])}"
        )
    yield (
        f"{tested} also had to exceed its echo: the driver's fit from the other signal "
        f"{'and the third' if recipe.given else f'({_FIT})'} was subtracted, and the likeness of "
        "the residual, as a share of the driver's variance, was tested against its own shifts, "
        f"whose standard deviation was taken to be at least {limits.least_echo_spread:g}."
    )
    if not recipe.favoured:
        yield "If no direction exceeded it, the link was reported without a direction."
        return
    yield (
        f"If its likeness was over {recipe.thresholds.most_echo:g} times the opposite one, the fit "
        "had no squared terms. If the opposite one was not significant, the shifts' spread was "
        f"widened by {limits.lone_widening:g}. The direction was withheld if breathing was nearly "
        "periodic, or if the pulse below the cut-off exceeded "
        f"{100 * recipe.thresholds.most_slow_pulse:g} % of the breathing."
    )


def _rules(recipe: Recipe) -> str:
    limits = recipe.thresholds
    size = "its strength was" if recipe.is_noisy else "its c was positive and"
    rule = (
        f"A direction was accepted if p ≤ {limits.significance_level:g} and {size} at least "
        f"{limits.least_share_of_other:g} times that of a significant opposite one"
    )
    if recipe.tests_echo and recipe.favoured:
        return f"{rule}."
    if recipe.revision > 1:
        rule += (
            f" ({limits.least_share_near_synchrony:g} times where that one's M index reached "
            f"{limits.synchronised_m:g})"
        )
    return (
        f"{rule}. The signals counted as synchronised if both directions were significant and "
        f"both M indices reached {limits.synchronised_m:g}."
    )
