"""Heart rate variability and breathing, from the same marks and beats as the coupling."""

from cdvec.analysis.physiology.collect import measure_physiology, with_physiology

__all__ = ["measure_physiology", "with_physiology"]
