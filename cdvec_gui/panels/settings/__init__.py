"""The column of channels and settings."""
