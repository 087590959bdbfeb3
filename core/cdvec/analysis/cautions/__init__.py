"""Cautions that come from the data: each names a threat to the result and says what to do."""

from cdvec.analysis.cautions.collect import cautions_for
from cdvec.analysis.cautions.evidence import Evidence
from cdvec.analysis.cautions.stretch import CheckedStretch

__all__ = ["CheckedStretch", "Evidence", "cautions_for"]
