"""Noticing that two people breathe in step, as they do when both follow one metronome."""

import numpy as np

from cdvec.model.arrays import Floats

# Free breathing drifts out of step with a stranger's well within a minute.
STRETCH_S = 60
LEAST_LOCKING = 0.85
# Two recordings of one protocol rarely start at the same moment of it.
LAGS_S = range(-20, 21, 2)


def share_in_step(first: Floats, second: Floats, rate_hz: float) -> float | None:
    """Find the share of minutes in which two breathing traces keep one phase difference.

    A minute counts if its phase-locking value is high. The best of a few lags is taken.
    None if the traces last under two minutes.
    """
    step = max(int(rate_hz // 4), 1)
    rate_hz /= step
    one, other = _phases(first[::step]), _phases(second[::step])
    width = round(STRETCH_S * rate_hz)
    if min(len(one), len(other)) < 2 * width:
        return None
    shares = []
    for lag in (round(lag_s * rate_hz) for lag_s in LAGS_S):
        early, late = one[max(lag, 0) :], other[max(-lag, 0) :]
        count = min(len(early), len(late))
        sums = np.cumsum(np.exp(1j * (early[:count] - late[:count])))
        shares.append(np.mean(np.abs(sums[width:] - sums[:-width]) > LEAST_LOCKING * width))
    return float(max(shares))


def _phases(breathing: Floats) -> Floats:
    from scipy import signal, stats

    # Ranks keep a sigh or a movement from outweighing the ordinary breaths.
    ranks = stats.rankdata(breathing)
    return np.angle(signal.hilbert(ranks - ranks.mean()))
