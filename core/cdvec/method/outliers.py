"""Values so far out that they outweigh all the others, such as a logger's code for “no data”."""

import numpy as np

from cdvec.model.arrays import Floats

# A multiple of how far the signal otherwise reaches from its middle.
WILD = 100
SAMPLES_COMPARED = 50_000


def wildest(values: Floats) -> int | None:
    """The place of the value that lies furthest out, if it is wild. NaN counts for nothing."""
    some = values[:: len(values) // SAMPLES_COMPARED + 1]
    # Each level counts once, so that a code stands out however often it is written.
    levels = np.unique(some[np.isfinite(some)])
    if len(levels) < 10:
        return None
    middle = levels[len(levels) // 2]
    reach = np.quantile(np.abs(levels - middle), 0.99, method="lower")
    furthest = max(np.nanmin(values), np.nanmax(values), key=lambda value: abs(value - middle))
    return int(np.argmax(values == furthest)) if abs(furthest - middle) / WILD > reach else None


def wild_warning(name: str, value: float, where: str) -> str:
    return (
        f"“{name}” reaches {value:.4g} at {where}, over {WILD} times as far out as the rest of it. "
        "Such values outweigh all others, so the indices cannot be trusted. Leave them out with "
        "marks, and analyse again."
    )
