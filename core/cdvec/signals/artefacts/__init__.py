"""Suggested marks: flat lines, dropouts, saturation, spikes and movement in either signal."""

from cdvec.signals.artefacts.suggest import suggest_marks

__all__ = ["suggest_marks"]
