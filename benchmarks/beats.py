"""Measure the beat detector and the heart-period preset, and update docs/validation.md.

Run it from the project's folder: python -m benchmarks.beats
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.real_pairs import CREDIT, as_recording, pairs_from_arguments
from benchmarks.reproduction.page import extent, table
from benchmarks.validation_page import replace_section
from cdvec.analysis.run import run_analysis
from cdvec.model import spans
from cdvec.model.inputs import inputs_from
from cdvec.model.marks import BeatEdits
from cdvec.signals.pair import Pair
from cdvec.signals.rhythm import find_rhythm
from cdvec.systems.cardiorespiratory import Person, Traces, record

SEEDS = range(100, 105)
MATCH_S = 0.05
MINUTES = 20
GROUPS = {"Fantasia": "f1", "MIMIC, no fibrillation": "non_af", "MIMIC, fibrillation": "af"}


def simulated_cases(seed: int) -> Iterator[tuple[str, Traces]]:
    usual = record(Person(), seed=seed)
    yield "250 Hz", usual
    yield "Upside down, in volts", replace(usual, ecg=-usual.ecg / 1000)
    for rate in (50, 100, 2000):
        yield f"{rate} Hz", record(Person(), rate_hz=rate, seed=seed)
    for noise in (0.1, 0.2, 0.3):
        yield f"Noise of {noise} mV (R is 1.1 mV)", record(Person(), noise=noise, seed=seed)
    for pulse in (35, 180):
        yield f"{pulse} beats a minute", record(Person(beats_per_minute=pulse), seed=seed)
    yield "Fibrillation", record(Person(fibrillation=True, beats_per_minute=100), seed=seed)
    deep = Person(coupling=10, amplitude_modulation=False, breaths_per_minute=6)
    yield "Deep sinus arrhythmia (about ±25 %)", record(deep, seed=seed)


def compared(traces: Traces) -> list[float]:
    """True, missed, extra and flagged beats, and the sum of squared timing errors."""
    rhythm = find_rhythm(traces.recording().channels[0], spans.as_spans([]), BeatEdits())
    apart = np.abs(rhythm.beats_s[:, None] - traces.beat_times)
    errors = apart.min(axis=0)
    return [
        len(errors),
        np.sum(errors > MATCH_S),
        np.sum(apart.min(axis=1) > MATCH_S),
        np.sum(~rhythm.plausible),
        np.sum(errors[errors <= MATCH_S] ** 2),
    ]


def detector_table() -> str:
    totals: dict[str, list[list[float]]] = {}
    for seed in SEEDS:
        for name, traces in simulated_cases(seed):
            totals.setdefault(name, []).append(compared(traces))
    rows = []
    for name, runs in totals.items():
        *counts, squares = np.sum(runs, axis=0)
        error_ms = 1000 * np.sqrt(squares / (counts[0] - counts[1]))
        rows.append((name, *map(int, counts), f"{error_ms:.2f} ms"))
    return table(("Simulated ECG", "Beats", "Missed", "Extra", "Flagged", "Timing error"), rows)


def rhythm_table(pairs: dict[str, Pair]) -> str:
    inputs = inputs_from(preset="heart-period", duration_s=60 * MINUTES)
    rows = []
    for title, prefix in GROUPS.items():
        results = [
            run_analysis(as_recording(pair), inputs, whole=False, cautions=False)
            for name, pair in pairs.items()
            if name.startswith(prefix)
        ]
        if results:
            significant = sum((each.y_to_x.p or 1) <= 0.05 for each in results)
            lost = [each.excluded_seconds["implausible"] / (0.6 * MINUTES) for each in results]
            rows.append(
                (
                    title,
                    extent([each.y_to_x.c for each in results]),
                    f"{significant} of {len(results)}",
                    f"{min(lost):.1f} to {max(lost):.1f} %",
                )
            )
    return table(("People", "c, breathing → heart", "p ≤ 0.05", "Time left out"), rows)


def main() -> None:
    pairs = pairs_from_arguments(__doc__)
    section = f"""## Beats and heart period

`python -m benchmarks.beats` writes this section. Each simulated case is {len(SEEDS)} ECGs of ten
minutes whose R peaks are known. A detection counts within {1000 * MATCH_S:g} ms of one, the timing
error is a root mean square, and flagged intervals are those left out as implausible.

{detector_table()}

The real recordings have no reference beats, so they check the physiology instead: fibrillation
abolishes sinus arrhythmia. This is the `heart-period` preset, with no marks or corrections, on the
first {MINUTES} minutes of each person from
{CREDIT}.

{rhythm_table(pairs)}

In fibrillation any interval is plausible, so a missed or extra beat is seldom flagged there."""
    print(section)
    replace_section("beats", section)


if __name__ == "__main__":
    main()
