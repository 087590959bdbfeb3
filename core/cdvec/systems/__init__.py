"""Simulated systems, in which the true direction is known."""

from cdvec.systems.simulation import SYSTEMS, simulate

__all__ = ["SYSTEMS", "simulate"]
