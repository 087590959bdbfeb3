"""The former home of `parts_of`, until its last callers have moved."""

from cdvec.study.parts import parts_of

__all__ = ["parts_of"]
