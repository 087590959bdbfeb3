"""The paper's main figures: the Duffing system, clean and with marked artefacts."""

from dataclasses import replace

import numpy as np

from benchmarks.reproduction import plots
from benchmarks.reproduction.page import Finding, Picture, Section, extent, largest_gap, pair, table
from benchmarks.reproduction.runs import c_pair, duffing, m_pair, run
from cdvec.analysis.run import run_analysis
from cdvec.model import palette
from cdvec.model.inputs import Inputs
from cdvec.model.marks import Mark
from cdvec.model.recording import Channel, Recording
from cdvec.model.result import Result
from cdvec.systems import simulate
from cdvec.systems.examples import PAPER_SETTINGS

SAMPLES = 50_000
STARTS = 5
SPOILED = {"x": (5000, 9000), "y": (30_000, 36_000)}
TOLERANCE = {"c": 0.02, "M": 0.03}
PAPER = {
    "clean": {"c": (0.268, 0.000), "M": (0.407, 0.052)},
    "marked artefacts": {"c": (0.263, -0.001), "M": (0.385, 0.049)},
}


def section(thinning: int) -> Section:
    seeds = range(max(1, STARTS // thinning))
    results = {
        "clean": [run(replace(duffing(SAMPLES), seed=seed)) for seed in seeds],
        "marked artefacts": [_with_marked_artefacts(seed) for seed in seeds],
    }
    findings, rows = [], []
    for name, runs in results.items():
        for index, pair_of in (("c", c_pair), ("M", m_pair)):
            subject, paper = f"Duffing, {name}: {index}", PAPER[name][index]
            ours, allowed = np.array([pair_of(result) for result in runs]), TOLERANCE[index]
            mean = ours.mean(axis=0)
            agrees = bool(largest_gap(mean, paper) <= allowed)
            findings.append(Finding(subject, f"{pair(paper)} (± {allowed})", pair(mean), agrees))
            within = sum(largest_gap(each, paper) <= allowed for each in ours)
            rows.append((subject, *map(extent, ours.T), f"{within} of {len(runs)}"))
    spoiled = " and ".join(f"{a} to {b} of {name}" for name, (a, b) in SPOILED.items())
    paragraphs = [
        f"Coupling 0.1, {SAMPLES} samples, L 20, k 10/100. For the artefacts, samples {spoiled} "
        "are replaced by noise and marked. The system is chaotic, so the indices vary a little "
        f"with the starting point. The table above gives the mean over {len(seeds)} of them, and "
        "this one their range.",
        table(("Case", "y → x", "x → y", "Single runs within the tolerance"), rows),
    ]
    picture = _picture({name: runs[0] for name, runs in results.items()})
    return Section("The Duffing test system", paragraphs, findings, picture)


def _with_marked_artefacts(seed: int) -> Result:
    random = np.random.default_rng(seed)
    channels, marks = [], []
    for channel in simulate("duffing", samples=SAMPLES, seed=seed).channels:
        first, stop = SPOILED[channel.name]
        samples = channel.samples.copy()
        samples[first:stop] = random.standard_normal(stop - first)
        channels.append(Channel.from_samples(channel.name, samples, channel.rate_hz))
        marks.append(Mark(first / channel.rate_hz, stop / channel.rate_hz))
    inputs = Inputs(settings=PAPER_SETTINGS["duffing"], marks=tuple(marks))
    return run_analysis(Recording(tuple(channels)), inputs.with_settings(surrogates=0), whole=False)


def _picture(results: dict[str, Result]) -> Picture:
    figure, axes = plots.panels([name.capitalize() for name in results])
    for panel, result in zip(axes, results.values(), strict=True):
        for name, direction in result.directions.items():
            ranks = np.arange(1, len(direction.vector) + 1)
            panel.plot(
                ranks, direction.vector, color=palette.DIRECTION[name], label=plots.LABELS[name]
            )
        panel.set(xlabel="Rank of the partner", ylabel="Mean distance")
    plots.add_legend(figure)
    return Picture("duffing", "The start of both cross-distance vectors", figure)
