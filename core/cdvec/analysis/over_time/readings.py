"""One direction's index beside its null, without the vectors."""

from dataclasses import dataclass

from cdvec.method.significance import null_range
from cdvec.method.verdict import is_significant
from cdvec.model import wording
from cdvec.model.result import Direction


@dataclass(frozen=True)
class TestedIndex:
    c: float
    p: float | None
    null_range: tuple[float, float] | None
    is_significant: bool

    @classmethod
    def of(cls, direction: Direction) -> "TestedIndex":
        return cls(direction.c, direction.p, null_range(direction), is_significant(direction))

    @property
    def figures(self) -> str:
        tested = "" if self.p is None else f", p {wording.p_value(self.p)}"
        return f"c {wording.index(self.c)}{tested}"
