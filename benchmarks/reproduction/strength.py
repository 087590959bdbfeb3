"""The indices against the strength of coupling, in each of the paper's systems."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from benchmarks.reproduction import plots
from benchmarks.reproduction.page import Finding, Picture, Section, largest_gap, pair, table
from benchmarks.reproduction.runs import Case, c_pair, m_pair, run
from cdvec.model.result import Result

EQUAL_NEAR = 0.1
EQUAL_WITHIN = 0.04


@dataclass(frozen=True)
class Series:
    title: str
    system: str
    samples: int
    separate: dict[float, tuple[float, float]]
    """c both ways at each coupling, from a separate implementation of the method."""
    back_coupling: float = 0.0
    synchronises_at: float = np.inf

    def results(self, thinning: int) -> dict[float, Result]:
        samples = self.samples // thinning
        return {
            coupling: run(Case(self.system, coupling, samples, self.back_coupling))
            for coupling in self.separate
        }


HARMONIC = Series(
    "Harmonic",
    "harmonic",
    10_000,
    {0: (-0.012, -0.01), 0.1: (0.10, -0.01), 0.3: (0.14, -0.01), 1: (0.20, -0.01)},
)
HENON = Series(
    "Hénon",
    "henon",
    20_000,
    {0: (0, 0), 0.2: (0.43, 0), 0.4: (0.57, 0.015), 0.6: (0.59, 0.017), 0.8: (0.89, 0.89)},
    synchronises_at=0.75,
)
ROSSLER = Series(
    "Rössler",
    "rossler",
    20_000,
    {0.02: (0.30, -0.01), 0.05: (0.40, 0.014), 0.1: (0.40, 0.01), 0.2: (0.64, 0.63)},
    synchronises_at=0.15,
)
TWO_WAY = Series(
    "Duffing, back-coupling 0.1",
    "duffing",
    20_000,
    {0.05: (0.09, 0.19), 0.1: (0.16, 0.19), 0.2: (0.30, 0.19)},
    back_coupling=0.1,
)
ALL = (HARMONIC, HENON, ROSSLER, TWO_WAY)


def section(thinning: int) -> Section:
    rows, gaps = [], {}
    figure, axes = plots.panels([series.title for series in ALL])
    for series, panel in zip(ALL, axes, strict=True):
        results = series.results(thinning)
        plots.plot_indices(panel, "Coupling y → x", list(results), list(results.values()))
        for coupling, result in results.items():
            ours, theirs = c_pair(result), series.separate[coupling]
            gaps[f"{series.title} at {coupling}"] = largest_gap(ours, theirs)
            known = " / ".join(f"{value:g}".replace("-", "−") for value in theirs)
            cells = series.samples // thinning, coupling, pair(ours), known, pair(m_pair(result))
            rows.append((series.title, *cells))
    plots.add_legend(figure)
    worst = max(gaps, key=gaps.__getitem__)
    paragraphs = [
        "The paper gives these cases as curves, so the numbers beside ours come from a separate "
        "implementation of the method, with other starting points. The two differ by "
        f"{np.median(list(gaps.values())):.3f} in the median case and by at most "
        f"{gaps[worst]:.3f} ({worst}).",
        table(("System", "Samples", "Coupling", "c", "c, separate implementation", "M"), rows),
    ]
    findings = [_rising(HARMONIC.results(thinning)), _balance(TWO_WAY.results(thinning))]
    picture = Picture("coupling", "c and M against the coupling in four systems", figure)
    return Section("Strength of coupling", paragraphs, findings, picture)


def _rising(results: dict[float, Result]) -> Finding:
    forward = [result.y_to_x.c for result in results.values()]
    return Finding(
        "Harmonic: c(y → x) against the coupling",
        "rises",
        pair(forward).replace(" /", ","),
        all(weaker < stronger for weaker, stronger in pairwise(forward)),
    )


def _balance(results: dict[float, Result]) -> Finding:
    leads = [result.y_to_x.c - result.x_to_y.c for result in results.values()]
    crossing = float(np.interp(0, leads, list(results), left=np.nan, right=np.nan))
    return Finding(
        "Two-way Duffing: where the two c are equal",
        f"near {EQUAL_NEAR} (± {EQUAL_WITHIN})",
        "nowhere in the range" if np.isnan(crossing) else f"at {crossing:.2f}",
        abs(crossing - EQUAL_NEAR) <= EQUAL_WITHIN,
    )
