"""Coupling within one recording: in named periods, and in a sliding window."""
