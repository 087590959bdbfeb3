"""How often the verdict on rhythm is right, beside Granger causality. About 8 core-minutes."""

import runpy
from collections import Counter
from collections.abc import Iterable, Iterator

from benchmarks import granger, people
from benchmarks.data import DATA
from benchmarks.reproduction.page import table
from benchmarks.validation_page import write_page
from cdvec.model.inputs import Choices, inputs_from
from cdvec.model.recording import Recording
from cdvec.model.sentences import short_verdict
from cdvec.signals.plan import make_plan
from cdvec.systems.volunteers import CASES, volunteer

COUNT, SECONDS = 40, 600
RATE_HZ = 125
MAIN_CASES = list(CASES)[:8]
OWN_CASES = ("arrhythmia-pulse", "reverse", "both", *list(CASES)[8:])
VERDICTS = {
    "y_to_x": "Breathing → heart",
    "x_to_y": "Heart → breathing",
    "both": "Both",
    "none": "None",
}

PAGE = """
# The verdict on rhythm

`python -m benchmarks.verdicts` writes this page. Each recording lasts 10 minutes (8 in CapnoBase),
nothing is marked, and the analysis starts from the ECG. Granger is the linear F test on the last
{order} beats, at 5 % each way, on the same beats. [The simulations](../simulations.md) explain the
cases, and [the data](../data.md) credit the recordings. The four middle columns count cdvec's
verdicts.

## A separate simulation, with real breathing

Fantasia's breathing drives a simulated heart, except in `reverse` and `both`. The method was
developed on this model, with other seeds.

{separate}

## The project's simulated volunteers

This model has other lungs, and a heart that answers breathing in more than breathing out. The echo
test was settled with other seeds of its `arrhythmia`, `both` and `reverse-depth` in view.

{own}

## The same hearts, with other people's breathing

The impedance traces of MIMIC and MARSH, many of them clipped, drive the simulated heart.

{borrowed}

## Real people

The truth is known only for ventilated patients: no heart drives the ventilator. Each Fantasia
recording gives three stretches and each MIMIC one two. Every cell gives cdvec's count, and
Granger's in brackets. Of cdvec's “none”, the last column counts those whose headline says that
breathing is too regular to tell.

{real}
"""


def main() -> None:
    counted = ["Case", "Truth", *VERDICTS.values(), "cdvec right", "Granger right"]
    separate = list(_separate_rows())
    own = [_row(name, CASES[name].truth, _volunteers(name)) for name in OWN_CASES]
    borrowed = [_row("arrhythmia-pulse", "y_to_x", _with_real_breathing("arrhythmia-pulse"))]
    real = [_real_row(title, group) for title, group in people.groups().items()]
    text = PAGE.format(
        order=granger.ORDER,
        separate=table(counted, separate) if separate else "It was not to hand for this run.",
        own=table(counted, own),
        borrowed=table(counted, borrowed),
        real=table(["People", *VERDICTS.values(), "Cannot tell"], real),
    )
    write_page("verdicts", text)


def _seeds(name: str) -> range:
    """Seeds of a case's own, so that no two cases share their luck."""
    first = 20_000 + COUNT * list(CASES).index(name)
    return range(first, first + (COUNT if name in MAIN_CASES else COUNT // 4))


def _volunteers(name: str) -> Iterator[Recording]:
    for seed in _seeds(name):
        yield volunteer(CASES[name], seed, SECONDS, rate_hz=RATE_HZ).recording()


def _with_real_breathing(name: str) -> Iterator[Recording]:
    traces = people.real_breathing((people.SINUS, people.FIBRILLATION, people.MARSH), COUNT, 620)
    for seed, breathing in zip(_seeds(name), traces, strict=True):
        yield volunteer(CASES[name], 2 * seed, rate_hz=RATE_HZ, breathing=breathing).recording()


def _separate_rows() -> Iterator[list[object]]:
    if not (DATA / "truth.py").exists():
        return
    model = runpy.run_path(str(DATA / "truth.py"))
    for name, case in model["CASES"].items():
        traces = (model["person"](name, seed, SECONDS) for seed in _seeds(name))
        yield _row(name, case.rhythm, (people.recording_of(*each, 250) for each in traces))


def _verdicts(recording: Recording, start_s: float = 0) -> tuple[str, str, str]:
    """cdvec's verdict, Granger's, and cdvec's in words."""
    choices = Choices(preset="heart-period", start_s=start_s, duration_s=SECONDS)
    answer, plan = people.answer(recording, **choices), make_plan(recording, inputs_from(**choices))
    return str(answer.verdict), granger.rhythm_verdict(plan), short_verdict(answer)


def _row(name: str, truth: str, recordings: Iterable[Recording]) -> list[object]:
    ours, theirs, _ = map(Counter, zip(*map(_verdicts, recordings), strict=True))
    rights = (f"{each[truth]} of {each.total()}" for each in (ours, theirs))
    row = [f"`{name}`", VERDICTS[truth], *(ours[each] for each in VERDICTS), *rights]
    print(*row, sep="  ", flush=True)
    return row


def _real_row(title: str, group: list[Recording]) -> list[object]:
    found = [
        _verdicts(recording, start_s)
        for recording in group
        for start_s in people.stretches(recording, min(SECONDS, recording.end_s), most=3)
    ]
    ours, theirs, words = map(Counter, zip(*found, strict=True))
    row = [title, *(f"{ours[each]} ({theirs[each]})" for each in VERDICTS), words["Cannot tell"]]
    print(*row, sep="  ", flush=True)
    return row


if __name__ == "__main__":
    main()
