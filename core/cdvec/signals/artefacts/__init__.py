"""Suggested marks: flat lines, dropouts, saturation, spikes, movement, flushes, calibrations."""

from cdvec.signals.artefacts.suggest import suggest_marks

__all__ = ["suggest_marks"]
