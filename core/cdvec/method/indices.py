"""The index c, from cross-distance vectors."""

import numpy as np

from cdvec.model.arrays import Floats


def c_indices(vectors: Floats, k1: int, k2: int) -> Floats:
    """c along the last axis: how far the first k1 entries dip below the rest of the first k2."""
    dip = vectors[..., k1:k2].mean(axis=-1) - vectors[..., :k1].mean(axis=-1)
    with np.errstate(invalid="ignore"):
        return dip / vectors[..., :k2].mean(axis=-1)


def c_index(vector: Floats, k1: int, k2: int) -> float:
    return float(c_indices(vector, k1, k2))
