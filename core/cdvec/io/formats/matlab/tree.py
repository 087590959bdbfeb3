"""What the readers of the three MATLAB file versions have in common."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from cdvec.io.formats.variables.values import Array, Texts, Variables
from cdvec.model.errors import CdvecError

MAX_DEPTH = 16
MAX_VALUES = 200_000
MAX_TEXT_BYTES = 2**22


class Opaque:
    """A table, a string object or another value that only MATLAB can read."""


MatValue = Array | Texts | dict[str, "MatValue"] | list["MatValue"] | Opaque | None
"""A dict is a struct, a list is a cell or struct array, and None cannot be a signal."""


@dataclass
class MatContents:
    variables: Variables = field(default_factory=dict)
    opaque: list[str] = field(default_factory=list)
    _visited: int = 0

    def visit(self, depth: int) -> None:
        """Count one more value, so that a small file cannot describe endless ones."""
        self._visited += 1
        if depth > MAX_DEPTH or self._visited > MAX_VALUES:
            raise CdvecError(
                "The MATLAB file holds too many or too deeply nested values. Save only the "
                "signals and their rate: save('recording.mat', 'ecg', 'resp', 'fs')."
            )

    def add(self, name: str, value: MatValue) -> None:
        if isinstance(value, list):
            self._add_list(name, value)
        elif isinstance(value, dict):
            for key, item in value.items():
                self.add(f"{name}.{key}", item)
        elif isinstance(value, Opaque):
            self.opaque.append(name)
        elif value is not None:
            self.variables[name] = value

    def _add_list(self, name: str, items: list[MatValue]) -> None:
        if (texts := _as_texts(items)) is not None:
            self.variables[name] = texts
        elif len(items) == 1:
            self.add(name, items[0])
        else:
            for number, item in enumerate(items, 1):
                self.add(f"{name}.{number}", item)


def cut_short() -> CdvecError:
    return CdvecError("The MATLAB file is cut short or damaged. Copy or save it again.")


def _as_texts(items: list[MatValue]) -> Texts | None:
    """A cell array of strings, in which [] stands for an empty one."""
    texts = []
    for item in items:
        if isinstance(item, tuple):
            texts.append(" ".join(item))
        elif item is None or (isinstance(item, Array) and item.size == 0):
            texts.append("")
        else:
            return None
    return tuple(texts)


def rows_of(letters: str, shape: Iterable[int]) -> Texts:
    """The rows of a character matrix, which is stored column by column and padded."""
    rows = min(next(iter(shape), 0), len(letters))
    return tuple(letters[row::rows].strip(" \0") for row in range(rows))
