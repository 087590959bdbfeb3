"""How much measurement noise the index stands."""

from dataclasses import replace

import numpy as np

from benchmarks.reproduction import plots
from benchmarks.reproduction.page import Finding, Picture, Section, pair, table
from benchmarks.reproduction.runs import c_pair, duffing, run
from cdvec.model import wording
from cdvec.model.result import Result

SAMPLES = 20_000
LEVELS = (0.0, 0.1, 0.2, 0.3, 0.4, 0.55, 0.7, 1.0)
PAPER = {10: 0.4, 30: 0.7}
"""For each L, the noise at which the paper's c reaches 0."""
ALLOWED = 0.15
NEAR_ZERO = 0.01


def section(thinning: int) -> Section:
    case = duffing(SAMPLES // thinning)
    results = {
        length: [run(replace(case, noise=level or None, segment_length=length)) for level in LEVELS]
        for length in PAPER
    }
    reverse = max(abs(each.x_to_y.c) for series in results.values() for each in series)
    findings = [
        *(_fading(length, series) for length, series in results.items()),
        Finding(
            "c(x → y) under noise",
            f"stays 0 (± {NEAR_ZERO})",
            f"within ± {wording.index(reverse)}",
            reverse <= NEAR_ZERO,
        ),
    ]
    rows = [
        (level, *(pair(c_pair(result)) for result in row))
        for level, *row in zip(LEVELS, *results.values(), strict=True)
    ]
    paragraphs = [
        f"The Duffing test system, {case.samples} samples, with white noise of standard deviation "
        "σ added to both signals (their own is about 0.9). c fades gradually, so where it is "
        f"“gone” depends on the cut-off. We use {NEAR_ZERO}; twice that would give "
        f"σ {' and '.join(f'{_gone_at(each, 2 * NEAR_ZERO):.2f}' for each in results.values())}.",
        table(("σ", *(f"c at L {length}" for length in PAPER)), rows),
    ]
    figure, axes = plots.panels([f"L {length}" for length in PAPER])
    for panel, series in zip(axes, results.values(), strict=True):
        plots.plot_indices(panel, "Noise σ", LEVELS, series)
    plots.add_legend(figure)
    return Section("Noise", paragraphs, findings, Picture("noise", "c and M against noise", figure))


def _gone_at(results: list[Result], cut_off: float) -> float:
    lowest_yet = np.minimum.accumulate([result.y_to_x.c for result in results])
    return float(np.interp(-cut_off, -lowest_yet, LEVELS, right=np.inf))


def _fading(length: int, results: list[Result]) -> Finding:
    gone_at = _gone_at(results, NEAR_ZERO)
    return Finding(
        f"Noise that erases c(y → x) at L {length}",
        f"near σ {PAPER[length]} (± {ALLOWED})",
        f"σ {gone_at:.2f}" if gone_at < np.inf else f"not by σ {LEVELS[-1]}",
        abs(gone_at - PAPER[length]) <= ALLOWED,
    )
