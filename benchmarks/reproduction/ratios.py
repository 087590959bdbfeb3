"""Whether c tells the two directions apart more sharply than the M index does."""

from benchmarks.reproduction import headline, strength
from benchmarks.reproduction.page import Finding, Section, table
from benchmarks.reproduction.runs import c_pair, duffing, m_pair, run

NEARLY_ALL = 0.8


def section(thinning: int) -> Section:
    results = {"Duffing at 0.1": run(duffing(headline.SAMPLES // thinning))}
    for series in (strength.HARMONIC, strength.HENON, strength.ROSSLER):
        for coupling, result in series.results(thinning).items():
            if 0 < coupling < series.synchronises_at:
                results[f"{series.title} at {coupling}"] = result
    ratios = {name: (_ratio(*c_pair(r)), _ratio(*m_pair(r))) for name, r in results.items()}
    wins = sum(of_c > of_m for of_c, of_m in ratios.values())
    paragraphs = [
        "The index of the true direction over the size of the reverse one, for every one-way "
        "case above that is not synchronised. A reverse index near 0 makes a ratio unsteady, so "
        "only its order of magnitude means anything.",
        table(
            ("Case", "Ratio of c", "Ratio of M"),
            [(name, f"{of_c:.1f}", f"{of_m:.1f}") for name, (of_c, of_m) in ratios.items()],
        ),
    ]
    finding = Finding(
        "The ratio of the directions is larger for c than for M",
        f"in nearly every case ({NEARLY_ALL:.0%})",
        f"in {wins} of {len(ratios)}",
        wins >= NEARLY_ALL * len(ratios),
    )
    return Section("c against the M index", paragraphs, [finding])


def _ratio(forward: float, reverse: float) -> float:
    return forward / abs(reverse)
