"""Measure the suggested marks on real recordings, and write docs/validation/artefacts.md.

Run it from the project's folder: python -m benchmarks.artefacts
"""

from dataclasses import dataclass, replace

import numpy as np

from benchmarks.injection import KINDS, Injected, with_artefacts, with_shared_movements
from benchmarks.real_pairs import CREDIT, as_recording, pairs_from_arguments
from benchmarks.reproduction.page import pair as both
from benchmarks.reproduction.page import table
from benchmarks.validation_page import write_page
from cdvec.analysis.run import answer_to
from cdvec.method.engines import choose_engine
from cdvec.model import spans
from cdvec.model.inputs import inputs_from
from cdvec.model.marks import spans_of
from cdvec.model.result import Result
from cdvec.signals.artefacts import suggest_marks
from cdvec.signals.pair import Pair
from cdvec.signals.plan import make_plan

# The limits were tuned with seed 1. Tune with any seed but this one.
REPORTING_SEED = 2
ROUNDS = 10
COVERED = 0.8
SWAPPED_S = 600
NO_MARKS = spans.as_spans([])


@dataclass(frozen=True)
class Trial:
    found: dict[Injected, bool]
    other_s: float
    other_proposed_s: float


def trial(pair: Pair, random: np.random.Generator) -> Trial:
    spoilt, injected = with_artefacts(pair, random)
    proposed = spans_of(suggest_marks(spoilt, NO_MARKS))
    true = spans.as_spans([(each.start_s, each.end_s) for each in injected])
    found = {
        each: spans.total(np.clip(proposed, start, end)) >= COVERED * (end - start)
        for each, (start, end) in zip(injected, true, strict=True)
    }
    other_proposed_s = spans.total(np.concatenate([proposed, true])) - spans.total(true)
    return Trial(found, pair.x.end_s - spans.total(true), other_proposed_s)


def share_found(trials: list[Trial], kind: str | None = None, signal: int | None = None) -> float:
    hits = [
        is_found
        for each in trials
        for artefact, is_found in each.found.items()
        if kind in (None, artefact.kind) and signal in (None, artefact.signal)
    ]
    return float(np.mean(hits))


def share_proposed(trials: list[Trial]) -> float:
    return sum(each.other_proposed_s for each in trials) / sum(each.other_s for each in trials)


def injection_text(pairs: dict[str, Pair]) -> str:
    random = np.random.default_rng(REPORTING_SEED)
    by_name = {name: [trial(pairs[name], random) for _ in range(ROUNDS)] for name in pairs}
    trials = [each for group in by_name.values() for each in group]
    rows = [
        (kind, f"{low:g} to {high:g} s", *(_percent(share_found(trials, kind, s)) for s in (0, 1)))
        for kind, (low, high, _) in KINDS.items()
    ]
    proposed = {name: share_proposed(group) for name, group in by_name.items()}
    worst = sorted(proposed, key=proposed.__getitem__, reverse=True)
    above = ", ".join(
        f"{name} {_percent(proposed[name])}" for name in worst if proposed[name] > 0.03
    )
    median = float(np.median(list(proposed.values())))
    return f"""{table(("Artefact", "Length", "Found in the ECG", "Found in breathing"), rows)}

In all, **{_percent(share_found(trials))}** of {sum(len(each.found) for each in trials)} artefacts
are found, and **{_percent(share_proposed(trials))}** of the remaining time is proposed. That
includes each mark's margins and the recordings' own artefacts, which are unlabelled. The
median recording has {_percent(median)}. Above 3 %: {above or "none"}.
The fewest found in one recording is {_percent(min(map(share_found, by_name.values())))}."""


def shared_movement_table(pairs: dict[str, Pair]) -> str:
    random = np.random.default_rng(REPORTING_SEED)
    people = list(pairs.values())
    plain = inputs_from(preset="waveform", duration_s=SWAPPED_S)
    results: dict[str, list[Result]] = {}
    for step in (1, 2):
        for index, person in enumerate(people):
            other = people[(index + step) % len(people)]
            swapped = Pair(person.x, other.y)
            moved = with_shared_movements(swapped, SWAPPED_S, random)
            cases = {
                "Without movements": (swapped, plain),
                "With movements": (moved, plain),
                "With suggestions accepted": (
                    moved,
                    replace(plain, marks=suggest_marks(moved, NO_MARKS)),
                ),
            }
            for title, (pair, inputs) in cases.items():
                recording = as_recording(pair)
                result = answer_to(recording, make_plan(recording, inputs), choose_engine())
                results.setdefault(title, []).append(result)
    rows = [(title, *_summary(group)) for title, group in results.items()]
    return table(("Two different people", "Pairs", "Median c", "p ≤ 0.05"), rows)


def _summary(results: list[Result]) -> tuple[int, str, str]:
    sides = [each.y_to_x for each in results], [each.x_to_y for each in results]
    medians = both(float(np.median([each.c for each in side])) for side in sides)
    counts = " / ".join(str(sum((each.p or 1) <= 0.05 for each in side)) for side in sides)
    return len(results), medians, counts


def _percent(share: float) -> str:
    return f"{100 * share:.1f} %"


def main() -> None:
    pairs = pairs_from_arguments(__doc__)
    section = f"""# Suggested artefacts

`python -m benchmarks.artefacts` writes this page. It adds one artefact of each kind to each
signal, {ROUNDS} times over, in {len(pairs)} recordings from
{CREDIT}.
The limits were tuned on these same people with other random artefacts. Sizes are in standard
deviations of the signal: spikes 6 to 30, movements 2 to 10 in one of four bands between 0.1 and
8 Hz, muscle noise 1 to 5. An artefact is found when suggestions cover {100 * COVERED:g} % of it.

{injection_text(pairs)}

A spike that is no taller and no sharper than the ECG's own QRS complexes passes for a beat, and
a smooth swing of the breathing trace to one side passes for a sigh.

Shared movement fakes coupling. Below, one person's ECG is paired with another's breathing for
{SWAPPED_S // 60} minutes in the `waveform` preset, and the same five movements of ten seconds
are added to both. Figures are breathing → heart / heart → breathing; chance alone makes one pair in
twenty significant.

{shared_movement_table(pairs)}"""
    print(section)
    write_page("artefacts", section)


if __name__ == "__main__":
    main()
