"""Cautions that come from the data: each names a threat to the result and says what to do."""

from cdvec.analysis.cautions.collect import cautions_for
from cdvec.analysis.cautions.evidence import Evidence

__all__ = ["Evidence", "cautions_for"]
