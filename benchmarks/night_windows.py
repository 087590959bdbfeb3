"""How long the sliding window takes over a night: python -m benchmarks.night_windows"""

import time

from benchmarks.timing import introduce
from cdvec.analysis.over_time.windows import slide_window
from cdvec.model.inputs import Inputs
from cdvec.model.settings import Settings
from cdvec.signals.plan import make_plan
from cdvec.systems.cardiorespiratory import Person, record


def main() -> None:
    introduce("One run each, from samples in memory, with preparation, beats and 99 shifts.")
    night = record(Person(), 8 * 3600).recording()
    for preset in ("waveform", "heart-period"):
        start = time.perf_counter()
        plan = make_plan(night, Inputs(settings=Settings(preset)))
        *_, found = slide_window(plan, night, 300)
        count = sum(not window.gap for window in found.answers[0].windows)
        taken_s = time.perf_counter() - start
        print(f"8 hours in {count} windows of 5 minutes, {preset}: {taken_s:.1f} s")


if __name__ == "__main__":
    main()
