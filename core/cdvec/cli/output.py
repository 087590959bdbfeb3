"""What the subcommands print: results on stdout, everything else on stderr."""

import json
import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from cdvec.model.progress import SILENT, Progress


def print_json(document: dict[str, object]) -> None:
    print(json.dumps(_plain(document), allow_nan=False))


def print_table(rows: Sequence[Sequence[object]]) -> None:
    """The first column to the left, the others to the right."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for first, *rest in cells:
        print("  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip())


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"Note: {note}")


def tell(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


@contextmanager
def terminal_progress() -> Iterator[Progress]:
    """One line on stderr that rewrites itself, if a person is watching."""
    if not sys.stderr.isatty():
        yield SILENT
        return

    def show(text: str) -> None:
        print(f"\r{text[:70]:<70}\r", end="", file=sys.stderr, flush=True)

    try:
        yield Progress(lambda fraction, label: show(f"{fraction:4.0%} {label}"))
    finally:
        show("")


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
