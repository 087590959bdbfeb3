"""How long the sliding window takes over a night, and the default analysis of 30 minutes."""

import platform
from functools import partial

from benchmarks.shift_test import PRESETS
from benchmarks.timing import introduce, outcome, seconds
from benchmarks.validation_page import replace_section
from cdvec.analysis import analyse
from cdvec.engines.cpu.pool import default_threads
from cdvec.inputs import Inputs, Settings
from cdvec.over_time.layout import lay_out
from cdvec.over_time.windows import Window, analyse_windows
from cdvec.recording import Recording
from cdvec.signals.plan import make_plan
from cdvec.systems.cardiorespiratory import Physiology, record

NIGHT_TARGET_S = 15
HALF_HOUR_TARGET_S = 10

PAGE = """
## Time taken by the test

`python -m benchmarks.night_windows`, on {machine} with {threads} threads and the CPU engine. The
signals are simulated at 250 Hz and already in memory. Preparation, finding beats and 99 shifts in
each direction are included.

| Analysis | Time | Target |
|---|---|---|
{rows}
"""


def main() -> None:
    introduce("One run each, from samples in memory.")
    rows = []

    def add(title: str, taken_s: float, target_s: float) -> None:
        rows.append(f"| {title} | {taken_s:.1f} s | {target_s} s, {outcome(taken_s <= target_s)} |")
        print(rows[-1], flush=True)

    half_hour = record(Physiology(), 1800).recording()
    add("30 minutes, the default analysis", seconds(lambda: analyse(half_hour)), HALF_HOUR_TARGET_S)
    night = record(Physiology(), 8 * 3600).recording()
    for preset in PRESETS:
        windows: list[Window] = []
        taken_s = seconds(partial(slide, night, preset, windows))
        count = sum(not window.gap for window in windows)
        add(f"8 hours in {count} windows of 5 minutes, `{preset}`", taken_s, NIGHT_TARGET_S)
    machine = f"{platform.system()} {platform.machine()}"
    text = PAGE.format(machine=machine, threads=default_threads(), rows="\n".join(rows))
    replace_section("test-time", text)


def slide(recording: Recording, preset: str, found: list[Window]) -> None:
    plan = make_plan(recording, Inputs(settings=Settings(preset)))
    found += analyse_windows(plan, lay_out(plan, 300))


if __name__ == "__main__":
    main()
