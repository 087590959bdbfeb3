"""Comparing each beat with the normal beats around it, to time it and to tell if it is ectopic.

A beat's mismatch is its distance from a template when both have unit size. That is the root of
2 − 2r for a correlation r, so it ignores the changes in height that breathing causes.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage

from cdvec.model.arrays import Flags, Floats, Ints

FEWEST_BEATS = 5
# Beats that correlate this well are averaged into one template.
ALIKE = 0.9
# A beat is odd beyond this mismatch, which is a correlation of 0.9. In a noisy signal the limit
# rises to this multiple of a good beat's mismatch.
ODD_MISMATCH, ODD_MULTIPLE = 0.45, 5.0
# However noisy the signal, the limit stops here, at a correlation of about 0.7.
UNLIKE_MISMATCH = 0.75
# A beat is odd if it is this many times the size of its neighbours, and the period before it is
# less than this share of the one after.
OUTSIZE, OUTSIZE_EARLY_SHARE, SIZES_COMPARED = 1.5, 0.8, 9
REFINING_SAMPLES = 4
# One shape comes earlier than another if the periods before it are less than this share as long.
EARLY_SHARE = 0.9
# A second shape with this share of the beats may be the normal one.
RIVAL_SHARE = 0.1
# A shape is clearly wider than another if its slopes are less than this share of the other's.
WIDER_SHARE = 0.8
# A second shape is normal too if this share of its beats follow their own kind at the usual pace.
LASTING_SHARE = 0.75


class Fit(NamedTuple):
    """How each beat compares with one template."""

    template: Floats
    centres: Floats
    """Where the template's middle fits best, in samples and fractions of a sample."""
    mismatches: Floats

    @property
    def matches(self) -> Flags:
        # A good beat's mismatch lies below the median, since half of all beats may be ectopic.
        good = np.percentile(self.mismatches, 25)
        return self.mismatches <= np.clip(ODD_MULTIPLE * good, ODD_MISMATCH, UNLIKE_MISMATCH)


class Shapes:
    """The signal within `reach` samples of each beat, at every shift of up to `slack` samples."""

    def __init__(self, values: Floats, samples: Ints, reach: int, slack: int) -> None:
        self.samples, self._slack = samples, slack
        offsets = np.arange(-reach - slack, reach + slack + 1)
        around = values.take(samples[:, None] + offsets, mode="clip")
        shifted = sliding_window_view(around, 2 * reach + 1, axis=1)
        self._shapes = _unit(shifted - shifted.mean(axis=2, keepdims=True))
        self.sizes: Floats = shifted[:, slack].std(axis=1)

    def fit_commonest(self, among: Flags) -> Fit:
        """Compare every beat with the mean of the largest group of like beats among these."""
        unshifted = self._shapes[among, self._slack]
        support = (np.maximum(unshifted @ unshifted.T, 0) ** 8).sum(axis=1)
        template = unshifted[support.argmax()]
        for _ in range(2):
            correlations = self._shapes @ template
            best = correlations.max(axis=1)
            # Where noise keeps all beats below the limit, the best quarter stand in for them.
            members = among & (best >= min(ALIKE, np.percentile(best[among], 75)))
            shifts = correlations.argmax(axis=1)
            template = _unit(self._shapes[members, shifts[members]].mean(axis=0))
        return self._fit(template)

    def _fit(self, template: Floats) -> Fit:
        correlations = self._shapes @ template
        rows, best = np.arange(len(correlations)), correlations[:, 1:-1].argmax(axis=1) + 1
        before, at, after = (correlations[rows, best + step] for step in (-1, 0, 1))
        fraction = vertex(before, at, after)
        highest = at + (after - before) * fraction / 4
        centres = self.samples + best - self._slack + fraction
        return Fit(template, centres, np.sqrt(np.maximum(2 - 2 * highest, 0)))


def normal_shapes(shapes: Shapes) -> list[tuple[Fit, Flags]]:
    """Each normal shape with the beats that have it. All other beats are ectopic or spoilt.

    The commonest shape need not be normal, as in bigeminy or a run of ventricular beats. And two
    may be, as after a change of posture or in a bundle-branch block that comes and goes.
    """
    count, is_outsize = len(shapes.samples), _is_large_and_early(shapes)
    usual = shapes.fit_commonest(~is_outsize)
    is_usual = usual.matches & ~is_outsize
    if (~is_usual).sum() >= max(RIVAL_SHARE * count, FEWEST_BEATS):
        rival = shapes.fit_commonest(~is_usual)
        is_rival = ~is_usual & (rival.mismatches <= ODD_MISMATCH)
        if is_rival.sum() >= max(RIVAL_SHARE * count, FEWEST_BEATS):
            periods = np.diff(np.where(is_usual, usual.centres, rival.centres))
            into_usual, within_usual = _pace(periods, is_usual, is_rival)
            into_rival, within_rival = _pace(periods, is_rival, is_usual)
            is_wider = _steepness(rival.template) < WIDER_SHARE * _steepness(usual.template)
            is_lasting = (is_rival[:-1] & is_rival[1:]).sum() >= LASTING_SHARE * is_rival.sum()
            if is_lasting and _agree(into_usual, into_rival) and _agree(within_usual, within_rival):
                # An interval between two shapes would be timed from two different points.
                return [
                    (usual, is_usual & ~np.r_[False, is_rival[:-1]]),
                    (rival, is_rival & ~np.r_[False, is_usual[:-1]]),
                ]
            if into_usual < EARLY_SHARE * into_rival and not is_wider:
                usual, is_usual = rival, is_rival
    return [(usual, is_usual)]


def refined(centres: Floats, values: Floats, reach: int) -> Floats:
    """Time like beats again by their fit in a sharper signal, keeping their mean time."""
    if len(centres) < FEWEST_BEATS:
        return centres
    shapes = Shapes(values, np.round(centres).astype(np.int64), reach, REFINING_SAMPLES)
    finer = shapes.fit_commonest(np.ones(len(centres), dtype=bool)).centres
    return finer - np.mean(finer - centres)


def vertex(before: Floats, at: Floats, after: Floats) -> Floats:
    """Where a parabola through three successive samples turns, in samples from the middle one."""
    bend = before - 2 * at + after
    return np.clip((before - after) / (2 * np.where(bend == 0, np.inf, bend)), -0.5, 0.5)


def _is_large_and_early(shapes: Shapes) -> Flags:
    """In some leads a ventricular beat has the normal shape, and differs only in size."""
    ordinary = ndimage.percentile_filter(shapes.sizes, 30, SIZES_COMPARED, mode="mirror")
    periods = np.diff(shapes.samples)
    is_early = np.r_[False, periods[:-1] < OUTSIZE_EARLY_SHARE * periods[1:], False]
    return is_early & (shapes.sizes > OUTSIZE * ordinary)


def _pace(periods: Floats, own: Flags, other: Flags) -> tuple[float, float]:
    """The median period before a shape's beats, after the other shape and after its own."""
    entering, staying = periods[other[:-1] & own[1:]], periods[own[:-1] & own[1:]]
    within = float(np.median(staying if len(staying) else periods[own[1:]]))
    return float(np.median(entering)) if len(entering) else within, within


def _agree(first: float, second: float) -> bool:
    return min(first, second) >= EARLY_SHARE * max(first, second)


def _steepness(template: Floats) -> float:
    return float(np.linalg.norm(np.diff(template)))


def _unit(shapes: Floats) -> Floats:
    sizes = np.sqrt(np.einsum("...i,...i", shapes, shapes))
    return shapes / np.where(sizes == 0, 1, sizes)[..., None]
