"""What a report says, apart from how it is set. Every string is plain text, never markup."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from itertools import compress
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DISCLAIMER = "cdvec is a research tool, not a medical device. Do not use it to diagnose or treat."


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Text:
    text: str
    role: Literal["body", "verdict", "note"] = "body"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Column:
    title: str
    width: float = 1.0
    """Relative to the other columns."""
    is_number: bool = False


@dataclass(frozen=True)
class Table:
    caption: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]

    @property
    def shares(self) -> list[float]:
        total = sum(column.width for column in self.columns)
        return [column.width / total for column in self.columns]

    def without_empty_columns(self) -> "Table":
        used = [any(cells) for cells in zip(*self.rows, strict=True)]
        rows = [list(compress(row, used)) for row in self.rows]
        return Table(self.caption, list(compress(self.columns, used)), rows)


@dataclass(frozen=True)
class Picture:
    caption: str
    figure: "Figure"


@dataclass(frozen=True)
class EndOfSummary:
    """What comes before this stands alone, and has the first page to itself."""


Block = Heading | Text | Bullets | Table | Picture | EndOfSummary


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    blocks: Sequence[Block]

    def numbered(self) -> Iterator[tuple[Block, str]]:
        """Each block with its label, such as "Table 2"; empty for those that have none."""
        counts = {"Table": 0, "Figure": 0}
        for block in self.blocks:
            if isinstance(block, Table | Picture):
                kind = "Table" if isinstance(block, Table) else "Figure"
                counts[kind] += 1
                yield block, f"{kind} {counts[kind]}."
            else:
                yield block, ""

    @property
    def characters(self) -> set[str]:
        parts = [getattr(block, field.name) for block in self.blocks for field in fields(block)]
        return set().union(*_strings([self.title, self.subtitle, parts]))


def number(title: str, width: float = 1.0) -> Column:
    return Column(title, width, is_number=True)


def section(title: str, *blocks: Block) -> list[Block]:
    """Without its empty blocks, and nothing at all if those are all that it has."""
    kept = [block for block in blocks if not _is_empty(block)]
    return [Heading(title), *kept] if kept else []


def _is_empty(block: Block) -> bool:
    match block:
        case Text(text="") | Bullets(items=[]) | Table(rows=[]):
            return True
    return False


def _strings(values: Iterable[object]) -> Iterator[str]:
    for value in values:
        if isinstance(value, str):
            yield value
        elif isinstance(value, Sequence):
            yield from _strings(value)
