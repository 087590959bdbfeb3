"""Running the analysis on simulated systems, as the window and the command line would."""

from dataclasses import dataclass, replace
from functools import cache
from itertools import takewhile

from cdvec.analysis.run import run_analysis
from cdvec.model.inputs import Inputs
from cdvec.model.result import Result
from cdvec.systems import simulate
from cdvec.systems.examples import PAPER_SETTINGS


@dataclass(frozen=True)
class Case:
    """A simulation, analysed with the paper's settings. None takes the paper's value."""

    system: str
    coupling: float | None
    samples: int
    back_coupling: float = 0.0
    noise: float | None = None
    segment_length: int | None = None
    seed: int = 0
    tested: bool = False


@cache
def run(case: Case) -> Result:
    recording = simulate(
        case.system,
        coupling=case.coupling,
        back_coupling=case.back_coupling,
        samples=case.samples,
        noise=case.noise,
        seed=case.seed,
    )
    paper = PAPER_SETTINGS[case.system]
    settings = replace(
        paper,
        segment_length=case.segment_length or paper.segment_length,
        surrogates=paper.surrogates if case.tested else 0,
    )
    return run_analysis(recording, Inputs(settings=settings), whole=False, cautions=False)


def duffing(samples: int = 20_000) -> Case:
    """The system on which the paper tries its settings."""
    return Case("duffing", 0.1, samples)


def holds_from(outcomes: dict[float, bool]) -> float | None:
    """The first of the rising keys from which every outcome is true."""
    return min(takewhile(outcomes.__getitem__, reversed(outcomes)), default=None)


def c_pair(result: Result) -> tuple[float, float]:
    return result.y_to_x.c, result.x_to_y.c


def m_pair(result: Result) -> tuple[float, float]:
    return result.y_to_x.m, result.x_to_y.m
