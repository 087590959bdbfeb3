"""Numbers as people and spreadsheets write them."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cdvec.model.arrays import Floats
from cdvec.model.errors import UnclearTableError

_MISSING = re.compile(
    r"[-+]?(nan|inf|infinity|∞)|n/?a|n\.[ad]\.?|<na>|nat|null|none|nil|missing|-{1,3}|[.?*]"
    r"|#[¡¿]?[^\W\d][\w/]{1,12}[!?]|#n/?[avd]|#{3,}"
    r"|-?1[.,]#(ind|inf|qnan)\d*|-?nan\(ind\)|out of range",
    re.IGNORECASE,
)
_NUMBER = re.compile(
    r"(?P<sign>[-+(]?)(?P<digits>[.,]?[0-9][0-9.,]{0,60}|[0-9]{1,3}(?:[ '’][0-9]{3})+[.,]?[0-9]*)"
    r"(?P<exponent>[eE][-+]?[0-9]{1,3})?(?P<end>[-)]?) ?(?P<unit>(?:[^\W\d_]|[%°/]){0,6})"
)
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
_OTHER = {".": ",", ",": "."}
_DASHES = str.maketrans(dict.fromkeys("−–—‐‑", "-"))
_SAMPLE_CELLS = 300


class Spelling(NamedTuple):
    """A number taken apart, before it is known what its points and commas mean."""

    sign: str
    digits: str
    exponent: str
    unit: str

    @property
    def mark(self) -> str | None:
        """The decimal mark, if the number shows it beyond doubt: 0,5 does and 1,500 does not."""
        last = "," if self.digits.rfind(",") > self.digits.rfind(".") else "."
        if last not in self.digits[:-1]:
            return None
        if self.digits.count(last) > 1:
            return _OTHER[last]
        return None if _GROUPED[last].fullmatch(self.digits) and not self.exponent else last

    def value(self, mark: str) -> float | None:
        mark = self.mark or mark
        whole, _, fraction = self.digits.partition(mark)
        if _OTHER[mark] in whole and not _GROUPED[_OTHER[mark]].fullmatch(whole):
            return None
        try:
            return float(f"{self.sign}{whole.replace(_OTHER[mark], '')}.{fraction}{self.exponent}")
        except ValueError:
            return None


def tidy(cell: str) -> str:
    """The cell without padding, and with plain digits, spaces and minus signs."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).translate(_DASHES).replace("μ", "µ")
    return cell.strip(" \t'")


def is_missing(cell: str) -> bool:
    """Whether the cell is a word for a missing value, such as “NaN”. An empty one is not."""
    return _MISSING.fullmatch(tidy(cell)) is not None


# Finding a table's layout asks about each of its first cells several times.
@lru_cache(maxsize=2**14)
def spelling(cell: str) -> Spelling | None:
    match = _NUMBER.fullmatch(tidy(cell))
    if match is None:
        return None
    signs = match["sign"] + match["end"]
    if signs not in ("", "+", "-", "()"):
        return None
    digits = re.sub("[ '’]", "", match["digits"])
    found = Spelling("-" * (signs in ("-", "()")), digits, match["exponent"] or "", match["unit"])
    return None if found.value(".") is None else found


def proven_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that most of these cells prove, if any does."""
    marks = Counter(filter(None, (number.mark for number in map(spelling, cells) if number)))
    return marks.most_common(1)[0][0] if marks else None


class NumberReader:
    """Reads one column, a block of cells at a time, and learns how it is spelled."""

    def __init__(self, chosen_mark: str | None, table_mark: str | None) -> None:
        self.mark = chosen_mark
        self.unit: str | None = None
        """What is typed beside each number."""
        self._table_mark = table_mark
        self._no_values = {"": "nan"}
        """The spellings of a missing value met so far, as `float` would have them."""

    def read(self, cells: Sequence[str]) -> tuple[Floats, list[int]]:
        """The values, and the positions of the cells that hold text."""
        joined = "\n".join(cells)
        if not joined.strip():
            return np.full(len(cells), np.nan), []
        self._learn(cells, joined)
        read: tuple[Floats, list[int]] | None = None
        if _OTHER[self.mark or "."] not in joined and "_" not in joined:
            plain = joined.replace(",", ".").split("\n") if self.mark == "," else cells
            with suppress(ValueError):
                numerals = map(self._no_values.get, plain, plain)
                read = np.fromiter(map(float, numerals), np.float64, len(cells)), []
        values, texts = read or self._read_each(cells)
        values[np.isinf(values)] = np.nan
        return values, texts

    def _read_each(self, cells: Sequence[str]) -> tuple[Floats, list[int]]:
        known = {cell: self._value(cell) for cell in set(cells)}
        self._no_values |= {cell: "nan" for cell, value in known.items() if value is math.nan}
        texts = {cell for cell, value in known.items() if value is None}
        values = np.array([known[cell] for cell in cells], np.float64)
        return values, [row for row, cell in enumerate(cells) if cell in texts] if texts else []

    def _value(self, cell: str) -> float | None:
        mark = self.mark or "."
        if _OTHER[mark] not in cell and "_" not in cell:
            try:
                return float(cell.replace(",", "."))
            except ValueError:
                pass
        if not cell.strip() or is_missing(cell):
            return math.nan
        number = spelling(cell)
        return number.value(mark) if number and number.unit in ("", self.unit) else None

    def _learn(self, cells: Sequence[str], joined: str) -> None:
        if self.unit is None:
            filled = [cell for cell in cells if cell.strip()][:_SAMPLE_CELLS]
            units = Counter(number.unit if (number := spelling(c)) else "" for c in filled)
            self.unit = units.most_common(1)[0][0]
        if self.mark is None and ("." in joined or "," in joined):
            marked = list(dict.fromkeys(cell for cell in cells if "." in cell or "," in cell))
            sample = marked[:: len(marked) // _SAMPLE_CELLS + 1]
            self.mark = proven_mark(sample) or self._likely_mark(sample, cells)

    def _likely_mark(self, marked: list[str], cells: Sequence[str]) -> str | None:
        """The likelier decimal mark, where every point or comma could also part thousands."""
        doubtful = next((cell.strip() for cell in marked if spelling(cell)), None)
        if doubtful is None:
            return None
        # Numbers in the thousands usually come with some in the hundreds.
        has_hundreds = any(re.fullmatch(r"-?\d{3}", cell.strip()) for cell in cells)
        if self._table_mark and (self._table_mark in doubtful or has_hundreds):
            return self._table_mark
        if not self._table_mark and "." in doubtful and not has_hundreds:
            return "."
        raise UnclearTableError(
            f"“{doubtful}” can be a number with three decimals or one in the thousands, and "
            "nothing else in the table says which. Choose the decimal mark in the window, or "
            "export the table without thousands separators and with four decimals."
        )
