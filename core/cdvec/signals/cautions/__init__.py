"""Cautions that come from the data: each names a threat to the result and says what to do."""

from cdvec.signals.cautions.collect import cautions_for
from cdvec.signals.cautions.evidence import Evidence

__all__ = ["Evidence", "cautions_for"]
