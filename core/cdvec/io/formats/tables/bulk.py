"""The quick way through a block of orderly lines: numpy's parser, in place of a loop in Python."""

from collections.abc import Collection, Sequence
from itertools import repeat

import numpy as np

from cdvec.io.formats.tables import dialect
from cdvec.model.arrays import Floats

Cells = Floats | Sequence[str]
"""One column of a block: numbers already, or still text."""


def columns(
    block: str, separator: str, width: int, plain: Collection[int], decimal_mark: str | None
) -> list[Cells] | None:
    """The block's columns, or None if its lines need a closer look.

    Those in `plain` come as numbers, if every one of their cells is a plain number.
    """
    if plain and (decimal_mark == "." or "." not in block):
        has_commas = decimal_mark == "," and separator != ","
        found = _parsed(block.replace(",", ".") if has_commas else block, separator, width, plain)
        texts = (cells for cells in found or () if isinstance(cells, list))
        if found and not (has_commas and any("." in "".join(cells) for cells in texts)):
            return found
    return _parsed(block, separator, width, ())


def _parsed(block: str, separator: str, width: int, plain: Collection[int]) -> list[Cells] | None:
    lines = block.split("\n")
    count = len(dialect.split(lines[:1], separator)[0])
    found = _loaded(lines, separator, count, plain) if 0 < count <= width + 8 else None
    if found is None and separator != dialect.SPACES and '"' not in block:
        # A comment or a marker makes a few lines longer than the rest.
        counts = list(map(str.count, lines, repeat(separator)))
        most = max(counts)
        if min(counts) < most < width + 8:
            padded = [line + separator * (most - n) for line, n in zip(lines, counts, strict=True)]
            found = _loaded(padded, separator, most + 1, plain)
    if found is None or (separator == dialect.SPACES and len(found) != width):
        return None
    if any("".join(map(str, extra)).strip() for extra in found[width:]):
        return None
    return found[:width] + [[""] * len(lines)] * (width - len(found))


def _loaded(
    lines: list[str], separator: str, count: int, plain: Collection[int]
) -> list[Cells] | None:
    # A space between the separator and a quotation mark would leave the mark in the cell.
    if separator != dialect.SPACES and f'{separator} "' in lines[0]:
        return None
    kinds = [(str(index), float if index in plain else object) for index in range(count)]
    delimiter = None if separator == dialect.SPACES else separator
    try:
        rows = np.loadtxt(lines, kinds, None, delimiter, quotechar='"', ndmin=1)
    except ValueError:
        return None
    if len(rows) != len(lines):
        return None
    return [rows[name] if kind is float else rows[name].tolist() for name, kind in kinds]
