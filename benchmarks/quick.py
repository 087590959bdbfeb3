"""How close quick analyses come to exact ones: python -m benchmarks.quick"""

import numpy as np

from benchmarks.real_pairs import as_recording, pairs_from_arguments
from cdvec.analysis.run import run_analysis
from cdvec.model.inputs import Inputs


def main() -> None:
    errors, same = [], []
    for name, pair in pairs_from_arguments(__doc__).items():
        if not name.startswith("f"):
            continue
        exact, quick = (
            run_analysis(as_recording(pair), inputs, whole=False, cautions=False)
            for inputs in (Inputs(), Inputs().with_settings(quick=True))
        )
        for one, other in zip(exact.answers, quick.answers, strict=True):
            for key, each in one.directions.items():
                sampled = other.directions[key]
                errors.append([sampled.c - each.c, sampled.m - each.m])
                same.append((each.p, each.reason) == (sampled.p, sampled.reason))
                print(f"{name}, {one.names.arrow(key)}: c {each.c:.4f}, quick {sampled.c:.4f}")
    for title, each in zip(("c", "M"), np.abs(errors).T, strict=True):
        print(f"Error of {title}: {np.sqrt(np.mean(each**2)):.4f} RMS, {each.max():.4f} at most")
    print(f"The same p and decision in {sum(same)} of {len(same)} directions")


if __name__ == "__main__":
    main()
