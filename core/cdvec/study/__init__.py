"""Recordings with their marks, settings and results, and runs over all of them."""
