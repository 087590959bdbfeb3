"""The stretch that a period covers, and the one length at which c is compared."""

import math
from collections.abc import Collection, Sequence
from statistics import median

from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.marks import Period
from cdvec.model.wording import clock

# Whatever has less than this share of the usual length does not shorten the others.
LEAST_SHARE = 0.5
# About a minute of heart and breathing. Cutting long periods down to less would blind them all.
FEWEST_TO_SHORTEN_OTHERS = 220


def period_inputs(inputs: Inputs, period: Period, first_s: float = 0.0) -> tuple[Inputs, str]:
    """Narrow the inputs to a period, and say so if the analysed stretch clips the period.

    `first_s` is where a stretch with no start begins. A period outside the stretch is an error.
    """
    start_s, duration_s = inputs.settings.start_s, inputs.settings.duration_s
    low = -math.inf if start_s is None else start_s
    high = math.inf if duration_s is None else (first_s if start_s is None else low) + duration_s
    low, high = max(period.start_s, low), min(period.end_s, high)
    if high <= low:
        raise CdvecError(
            "The period lies outside the stretch that is analysed. Move it, or change the start "
            "or the duration."
        )
    clipping = ""
    if (low, high) != (period.start_s, period.end_s):
        clipping = (
            f"Only {clock(low)} to {clock(high)} of the period is used: the rest lies outside the "
            "stretch that is analysed."
        )
    return inputs.with_settings(start_s=low, duration_s=high - low), clipping


def common_segments(
    counts_by_name: Collection[Sequence[int]], fewest: int = FEWEST_TO_SHORTEN_OTHERS
) -> int:
    """Choose the number of segments at which c is compared, since c grows with length.

    The counts come in one sequence for each name of period; whole recordings are one sequence.
    The smallest count wins, unless it is under half the usual one. Some periods are short by
    design, so the usual count is the median of the shortest name that is not rare. A count under
    `fewest` never shortens those more than twice as large.
    """
    most = max(map(len, counts_by_name))
    usual = [median(counts) for counts in counts_by_name if 2 * len(counts) >= most]
    least = max(LEAST_SHARE * min(usual), min(fewest, LEAST_SHARE * max(usual)))
    return min(count for counts in counts_by_name for count in counts if count >= least)
