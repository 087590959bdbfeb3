"""Measure the paper's results again and write them, with figures, to docs/validation/paper.md.

Run it from the project's folder: python -m benchmarks.reproduce
"""

import argparse
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.data import RECORDINGS
from benchmarks.reproduction import (
    duration,
    headline,
    noise,
    page,
    people,
    plots,
    ratios,
    segment_length,
    strength,
    synchronisation,
)
from benchmarks.validation_page import FOLDER, write_page

FANTASIA = RECORDINGS / "fantasia"
PAGE = FOLDER / "paper.md"
INTRODUCTION = """# The paper, reproduced

`python -m benchmarks.reproduce` writes this page, through the analysis that the window runs.
The paper is M. Brešar and P. Boškoski, “Directional coupling detection through cross-distance
vectors”, arXiv 2210.09000; [the method](../method.md) explains c, M and L. Unless it says
otherwise, y drives x. Two numbers with a stroke between them are y → x / x → y. Tolerances, in
brackets, are ours."""


def sections(headers: Sequence[Path], thinning: int = 1) -> Iterator[page.Section]:
    """`thinning` shortens the simulations. The main case keeps its length, with fewer starts."""
    for module in (headline, strength, synchronisation, segment_length, noise, duration, ratios):
        yield module.section(thinning)
    if headers:
        yield people.section(headers)


def write(parts: Sequence[page.Section], path: Path) -> None:
    for picture in filter(None, (part.picture for part in parts)):
        plots.save(picture.figure, path.parent / picture.path)
    summary = page.summary([finding for part in parts for finding in part.findings])
    text = "\n\n".join([INTRODUCTION, summary, *(part.markdown() for part in parts)])
    write_page(path.stem, text, path.parent)


def main(argv: Sequence[str] | None = None) -> int:
    """Returns 1 if the Duffing test system misses the paper's figures."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--page", type=Path, default=PAGE, help="the Markdown file to update")
    parser.add_argument(
        "--fantasia", type=Path, default=FANTASIA, help="a folder of Fantasia's WFDB records"
    )
    parser.add_argument("--simulated-only", action="store_true", help="leave out the real people")
    args = parser.parse_args(argv)
    headers = [] if args.simulated_only else sorted(args.fantasia.glob("*.hea"))
    if len(headers) < 2 and not args.simulated_only:
        parser.error(
            f"{args.fantasia} holds fewer than two records. Name another folder with --fantasia, "
            "or use --simulated-only."
        )

    parts = []
    for part in sections(headers):
        parts.append(part)
        for each in part.findings:
            print(f"{'agrees ' if each.agrees else 'DIFFERS'} {each.subject}: {each.ours}")
    write(parts, args.page)
    return int(not all(finding.agrees for finding in parts[0].findings))


if __name__ == "__main__":
    sys.stdout.reconfigure(errors="replace", line_buffering=True)  # type: ignore[union-attr]
    sys.exit(main())
