"""Which signal drives which: cross-distance vectors."""

__version__ = "1.0.0"
