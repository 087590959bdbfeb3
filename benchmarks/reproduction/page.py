"""The parts of the page, and their Markdown."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from matplotlib.figure import Figure

from cdvec.model import wording


@dataclass(frozen=True)
class Finding:
    """One of the paper's statements beside what was measured."""

    subject: str
    paper: str
    ours: str
    agrees: bool


@dataclass(frozen=True)
class Picture:
    name: str
    description: str
    figure: Figure

    @property
    def path(self) -> str:
        """From the page's folder."""
        return f"../images/validation-{self.name}.png"


@dataclass(frozen=True)
class Section:
    title: str
    paragraphs: Sequence[str]
    findings: Sequence[Finding] = ()
    picture: Picture | None = None

    def markdown(self) -> str:
        image = [f"![{self.picture.description}]({self.picture.path})"] if self.picture else []
        return "\n\n".join([f"## {self.title}", *self.paragraphs, *image])


def summary(findings: Sequence[Finding]) -> str:
    agreeing = sum(finding.agrees for finding in findings)
    outcome = f"{agreeing} of {len(findings)} comparisons agree."
    if agreeing < len(findings):
        outcome += " Those in which we differ from the paper come first."
    rows = [
        (each.subject, each.paper, each.ours, "yes" if each.agrees else "**no**")
        for each in sorted(findings, key=lambda finding: finding.agrees)
    ]
    return f"{outcome}\n\n{table(('Comparison', 'Paper', 'cdvec', 'Agrees'), rows)}"


def table(heading: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    lines = [heading, ["---"] * len(heading), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def pair(values: Iterable[float]) -> str:
    return " / ".join(map(wording.index, values))


def extent(values: Collection[float]) -> str:
    return f"{wording.index(min(values))} to {wording.index(max(values))}"


def largest_gap(ours: Iterable[float], theirs: Iterable[float]) -> float:
    return max(abs(a - b) for a, b in zip(ours, theirs, strict=True))
