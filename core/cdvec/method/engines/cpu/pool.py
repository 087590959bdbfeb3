"""How many threads the CPU engine has in its pool."""

import os

from cdvec.model.errors import CdvecError


def default_threads() -> int:
    """CDVEC_THREADS if it is set, and otherwise every core that this process may use."""
    wish = os.environ.get("CDVEC_THREADS", "").strip()
    if not wish:
        affinity = getattr(os, "sched_getaffinity", None)
        return len(affinity(0)) if affinity else os.cpu_count() or 1
    if not wish.isdecimal() or int(wish) < 1:
        raise CdvecError(
            f"The environment variable CDVEC_THREADS is “{wish}”, which is no number of threads. "
            "Set it to 1 or more, or remove it to use every core."
        )
    return int(wish)
