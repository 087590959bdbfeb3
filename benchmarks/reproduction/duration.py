"""How long a recording the index needs."""

import math
from dataclasses import replace

import numpy as np

from benchmarks.reproduction import plots
from benchmarks.reproduction.page import Finding, Picture, Section, pair, table
from benchmarks.reproduction.runs import c_pair, duffing, holds_from, m_pair, run
from cdvec.model import wording
from cdvec.systems import SYSTEMS

STARTS = {250: 40, 500: 40, 1000: 40, 2000: 40, 5000: 10, 10_000: 4, 20_000: 3, 50_000: 5}
"""How many starting points are tried at each number of samples."""
SAMPLES_PER_OSCILLATION = 2 * math.pi / SYSTEMS["duffing"].step
PAPER_OSCILLATIONS = 40
RELIABLE_SHARE = 0.9
NEAR_ZERO = 0.01


def section(thinning: int) -> Section:
    results = {
        samples: [run(replace(duffing(samples), seed=seed)) for seed in range(starts)]
        for samples, starts in STARTS.items()
        if samples <= max(STARTS) // thinning
    }
    right = {n: sum(r.y_to_x.c > r.x_to_y.c for r in each) for n, each in results.items()}
    c = np.array([np.mean([c_pair(r) for r in each], axis=0) for each in results.values()])
    m = np.array([np.mean([m_pair(r) for r in each], axis=0) for each in results.values()])
    rows = [
        (n, _oscillations(n), f"{right[n]} of {STARTS[n]}", pair(mean_c), pair(mean_m))
        for n, mean_c, mean_m in zip(results, c, m, strict=True)
    ]
    paragraphs = [
        "The Duffing test system from several starting points. An oscillation is one period of "
        "the force on x. The direction is right when c(y → x) is the larger index, and counts as "
        f"reliable when that holds in {RELIABLE_SHARE:.0%} of the runs.",
        table(("Samples", "Oscillations", "Direction right", "Mean c", "Mean M"), rows),
    ]
    findings = [_reliability(right), _limits(c[-1, 1], m[-1, 1], max(results))]

    figure, (panel,) = plots.panels(["Mean over starting points"], columns=1)
    plots.plot_pairs(panel, "Samples", list(results), c, m)
    panel.set_xscale("log")
    plots.add_legend(figure)
    picture = Picture("length", "c and M against the number of samples", figure)
    return Section("Length of the recording", paragraphs, findings, picture)


def _reliability(right: dict[int, int]) -> Finding:
    least = holds_from({_oscillations(n): right[n] >= RELIABLE_SHARE * STARTS[n] for n in right})
    return Finding(
        "Length that gives the right direction",
        f"from about {PAPER_OSCILLATIONS} oscillations",
        f"from {least}" if least else "at no length tried",
        least is not None and least <= PAPER_OSCILLATIONS,
    )


def _limits(reverse_c: float, reverse_m: float, samples: int) -> Finding:
    return Finding(
        "The absent direction in long recordings",
        f"c tends to 0 (± {NEAR_ZERO}), M does not",
        f"c {wording.index(reverse_c)}, M {wording.index(reverse_m)} at {samples} samples",
        bool(abs(reverse_c) <= NEAR_ZERO < reverse_m),
    )


def _oscillations(samples: int) -> int:
    return round(samples / SAMPLES_PER_OSCILLATION)
