"""Whether a link remains once a third signal is allowed for. About 2 core-minutes."""

from collections.abc import Iterable, Iterator
from itertools import permutations

import numpy as np
from scipy import signal

from benchmarks import granger, people
from benchmarks.reproduction.page import table
from benchmarks.validation_page import write_page
from cdvec.model.arrays import Floats
from cdvec.model.recording import Recording
from cdvec.systems.circulation import swings

COUNT, SECONDS, RATE_HZ = 40, 600, 4
HENON_RUNS, HENON_SAMPLES, HENON_COUPLING = 5, 3000, 0.4
NOISE = 0.05

PAGE = """
# A third signal

`python -m benchmarks.third_signal` writes this page. Conditional Granger is the linear F test on
the last {order} values, at 5 % each way.

## Forks and chains

Ten minutes of real breathing (Fantasia and MIMIC; see [the data](../data.md)) drive a simulated
pressure and heart rate. Each has slow waves of its own, and answers late, smoothly and with
saturation. All three are sampled at 4 Hz with 5 % noise, and analysed in `raw` with a Theiler
window of 30 s. Granger takes one value a second. A direct link's size is given against breathing's
own link to the heart. “Explained” counts links that are above chance until the third is
allowed for. The test's limits were set on this model, with other seeds.

{bodily}

“Linked” counts a direct link in either direction. Between two noisy signals that are nearly
linear copies of each other, cdvec seldom names a direction unless one is breathing. It says that
they are linked, and that the recording cannot tell which drives which. Granger names one, from the
order in time.

## Three Hénon maps

{samples} samples with L 10, each link of strength {coupling}, {runs} starting points. Every
direction is tested allowing for the remaining map.

{henon}

The fit removes only what a third signal adds to the driver. A chaotic map does not add its input
but is steered by it, so a link through a third map can remain.
"""


def main() -> None:
    sets = {
        "Pressure → heart, allowing for breathing: no link": _bodily(1, 0, "breathing"),
        "The same, with a link of 0.4": _bodily(1, 0.4, "breathing"),
        "The same, with a link of 0.8": _bodily(1, 0.8, "breathing"),
        "Breathing → heart, allowing for pressure: only through it": _bodily(0, 1, "pressure"),
        "The same, with a link of its own too": _bodily(1, 1, "pressure"),
    }
    heading = ["Case", "Explained", "Linked", "True direction alone", "Opposite alone"]
    henon = [*_henon_rows("Chain a → b → c", (0, 1)), *_henon_rows("Fork b ← a → c", (0, 0))]
    text = PAGE.format(
        order=granger.ORDER,
        bodily=table(
            [*heading, "Granger: linked", "Granger: true direction alone"],
            [_bodily_row(*each) for each in sets.items()],
        ),
        samples=HENON_SAMPLES,
        coupling=HENON_COUPLING,
        runs=HENON_RUNS,
        henon=table(["Maps", "Direction", "Truth", "cdvec claims it", "Granger claims it"], henon),
    )
    write_page("third-signal", text)


def _bodily(arrhythmia: float, baroreflex: float, given: str) -> Iterator[dict[str, Floats]]:
    """Each person's signals by name: the driven one, the driver, and the one to allow for."""
    traces = people.real_breathing((people.FANTASIA, people.SINUS), COUNT, SECONDS)
    for seed, trace in enumerate(traces, start=1000):
        made = swings(seed, SECONDS, arrhythmia=arrhythmia, baroreflex=baroreflex, breathing=trace)
        noises = np.random.default_rng([seed, 1]).normal(size=(3, SECONDS * RATE_HZ))
        heart, pressure, breathing = (
            signal.resample_poly(each / each.std(), RATE_HZ, 25) + NOISE * noise
            for each, noise in zip((made.heart_rate, made.pressure, trace), noises, strict=True)
        )
        if given == "pressure":
            yield {"x": heart, "Breathing": breathing, "z": pressure}
        else:
            yield {"x": heart, "y": pressure, "z": breathing}


def _bodily_row(title: str, persons: Iterable[dict[str, Floats]]) -> list[object]:
    found = []
    for signals in persons:
        recording = Recording.from_arrays(signals, rate_hz=RATE_HZ)
        (x, y, z), driver = signals.values(), list(signals)[1]
        ours = people.answer(recording, x="x", y=driver, given="z", theiler_s=30)
        named = {key for key, each in ours.directions.items() if each.reason == "accepted"}
        theirs = granger.verdict(x[::RATE_HZ], y[::RATE_HZ], [z[::RATE_HZ]])
        linked = [
            "third" in (ours.y_to_x.reason, ours.x_to_y.reason),
            ours.verdict != "none",
        ]
        alone = [named == {"y_to_x"}, named == {"x_to_y"}]
        found.append([*linked, *alone, theirs != "none", theirs == "y_to_x"])
    row = [title, *(f"{count} of {len(found)}" for count in np.sum(found, axis=0))]
    print(*row, sep="  ", flush=True)
    return row


def _henon_rows(title: str, drivers: tuple[int, int]) -> Iterator[list[object]]:
    """`drivers` says which map drives b, and which drives c."""
    ours, theirs = np.zeros((2, 3, 3), int)
    for seed in range(HENON_RUNS):
        maps = _henon(drivers, seed)
        for y, x, z in ((0, 1, 2), (0, 2, 1), (1, 2, 0)):
            signals = {"x": maps[x], "y": maps[y], "z": maps[z]}
            recording = Recording.from_arrays(signals, rate_hz=1)
            answer = people.answer(recording, x="x", y="y", given="z", segment_length=10)
            for key, driver, driven in (("y_to_x", y, x), ("x_to_y", x, y)):
                ours[driver, driven] += answer.verdict in (key, "both")
                theirs[driver, driven] += granger.causes(maps[driver], maps[driven], [maps[z]])
    for driver, driven in permutations(range(3), 2):
        truth = "direct" if driven and drivers[driven - 1] == driver else "none"
        counts = (f"{each[driver, driven]} of {HENON_RUNS}" for each in (ours, theirs))
        row: list[object] = [title, f"{'abc'[driver]} → {'abc'[driven]}", truth, *counts]
        print(*row, sep="  ", flush=True)
        yield row


def _henon(drivers: tuple[int, int], seed: int) -> Floats:
    states = list(np.random.default_rng(seed).uniform(0, 0.1, (2, 3)))
    couplings = np.array([0, HENON_COUPLING, HENON_COUPLING])
    for _ in range(HENON_SAMPLES + 1000):
        now = states[-1]
        pull = couplings * now[[0, *drivers]] + (1 - couplings) * now
        states.append(1.4 - pull * now + 0.3 * states[-2])
    return np.array(states[-HENON_SAMPLES:]).T


if __name__ == "__main__":
    main()
