"""The couplings at which the systems lock together, so that no direction can be read."""

import numpy as np

from benchmarks.reproduction import plots
from benchmarks.reproduction.page import Finding, Picture, Section, table
from benchmarks.reproduction.runs import Case, holds_from, run
from cdvec.model import palette
from cdvec.model.result import Result
from cdvec.systems import SYSTEMS
from cdvec.systems.kernels import integrate_flow, iterate_henon

SAMPLES = 6000
PAPER = {"henon": 0.75, "rossler": 0.15, "duffing": 0.75}
ALLOWED_SHARE = 0.1
COUPLINGS = {
    "henon": (0.1, 0.3, 0.5, 0.6, 0.65, 0.7, 0.75, 0.8, 0.9),
    "rossler": (0.02, 0.06, 0.1, 0.11, 0.12, 0.13, 0.14, 0.15, 0.17, 0.2),
    "duffing": (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 1.0),
}
VERDICTS = {"y_to_x": "y → x", "both": "both ways", "synchronised": "synchronised"}


def section(thinning: int) -> Section:
    samples = SAMPLES // thinning
    figure, axes = plots.panels([SYSTEMS[system].title for system in PAPER], columns=3)
    findings, rows = [], []
    for (system, paper), panel in zip(PAPER.items(), axes, strict=True):
        results = {
            each: run(Case(system, each, samples, tested=True)) for each in COUPLINGS[system]
        }
        plots.plot_indices(panel, "Coupling y → x", list(results), list(results.values()))
        panel.axvline(paper, color=palette.MISSING, linestyle="--", label="Paper's threshold")
        findings.append(_finding(SYSTEMS[system].title, paper, results))
        locked = holds_from({each: _forgets_its_start(system, each) for each in results})
        verdicts = (_where(results, each) for each in VERDICTS)
        rows.append((SYSTEMS[system].title, *verdicts, locked or "–"))
    plots.add_legend(figure)
    paragraphs = [
        f"cdvec's verdict at each coupling tried, on {samples} samples. Our threshold is the "
        "weakest coupling from which the verdict stays “synchronised”. The rule behind that "
        "verdict is ours and not the paper's, so the last column checks it against the equations: "
        "from there on, two copies of x that start apart and feel the same y end up identical. "
        "x is then a function of y, though y need not yet be readable from x. "
        "The true direction is y → x throughout, so any “both ways” is a wrong verdict.",
        table(("System", *(f"“{label}”" for label in VERDICTS.values()), "Locks from"), rows),
    ]
    picture = Picture("synchronisation", "c and M as the systems synchronise", figure)
    return Section("Synchronisation", paragraphs, findings, picture)


def _finding(title: str, paper: float, results: dict[float, Result]) -> Finding:
    ours = holds_from({at: result.verdict == "synchronised" for at, result in results.items()})
    return Finding(
        f"{title}'s synchronisation threshold",
        f"near {paper} (± {ALLOWED_SHARE:.0%})",
        f"from {ours}" if ours else f"not by {max(results)}",
        ours is not None and abs(ours / paper - 1) <= ALLOWED_SHARE,
    )


def _forgets_its_start(system: str, coupling: float) -> bool:
    """The auxiliary-system test of generalised synchronisation."""
    copies = np.empty((2, 20_000, 2))
    for start, out in zip((0.02, 0.08), copies, strict=True):
        if system == "henon":
            iterate_henon(np.array([start, 0, 0.05, 0]), coupling, out)
        else:
            state = np.array([start, 0, 0, 0.05, 0, 0])
            integrate_flow(state, system == "duffing", (coupling, 0.0), 0.01, 50, out)
    return bool(np.abs(copies[0, -5000:] - copies[1, -5000:]).max() < 1e-6)


def _where(results: dict[float, Result], verdict: str) -> str:
    return ", ".join(f"{at:g}" for at, each in results.items() if each.verdict == verdict) or "–"
