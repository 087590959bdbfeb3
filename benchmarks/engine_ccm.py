"""The CPU engine beside pyEDM's convergent cross mapping: python -m benchmarks.engine_ccm

It needs pyEDM, which cdvec itself does not: pip install pyEDM
"""

from collections.abc import Iterator
from importlib.metadata import version

import numpy as np
import pandas as pd
import pyEDM

from benchmarks import timing
from cdvec.cli.output import print_table
from cdvec.method.engines import choose_engine
from cdvec.method.engines.base import Segments

DRAWS = 5
LIBRARY_SIZES = np.linspace(0.2, 1, 5) * timing.USUAL_SEGMENTS
METHOD = f"""pyEDM {version("pyEDM")}; wall-clock time.
Both get the same {timing.USUAL_SEGMENTS} points of {timing.LENGTH} dimensions (the segments, with \
embedded=True), and map both ways.
pyEDM has its default {timing.LENGTH + 1} neighbours, Tp 0 and no exclusion radius; it is run \
with and without its
process pool, and the quicker counts. “One library” is the least that it can be asked: the full
library, once, which shows no convergence. “Convergence” is {len(LIBRARY_SIZES)} library sizes up \
to the full one, with
{DRAWS} draws each (its default is 30). cdvec gives c and M with k1 {timing.K1} and k2 100."""


def cross_map(segments: Segments, sizes: list[int], draws: int, parallel: bool) -> timing.Job:
    x, y = ([f"{name}{lag}" for lag in range(timing.LENGTH)] for name in "xy")
    points = pd.DataFrame(np.hstack([segments.x, segments.y]).astype(float), columns=x + y)
    return lambda: pyEDM.CCM(
        dataFrame=points,
        columns=x,
        target=y,
        libSizes=sizes,
        sample=draws,
        E=timing.LENGTH,
        embedded=True,
        noTime=True,
        seed=1,
        parallel=parallel,
    )


def compared(segments: Segments) -> Iterator[list[str]]:
    ours = timing.seconds(timing.vectors_job(choose_engine("cpu"), segments, 100), 7)
    once = min(timing.seconds(cross_map(segments, [len(segments)], 1, p)) for p in (False, True))
    curve = timing.seconds(cross_map(segments, [round(s) for s in LIBRARY_SIZES], DRAWS, True))
    yield ["cdvec", f"{ours:.3f}", ""]
    for work, took in (("pyEDM, one library", once), ("pyEDM, convergence", curve)):
        yield [work, f"{took:.3f}", f"{took / ours:.0f} ×"]


def main() -> None:
    timing.introduce(METHOD)
    for name, make in (("White noise", timing.noise_segments), ("ECG", timing.ecg_segments)):
        print_table([[name, "Seconds", "Ratio"], *compared(make())])
        print()


if __name__ == "__main__":
    main()
