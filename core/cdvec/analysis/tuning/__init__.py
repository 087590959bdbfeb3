"""Choosing L by the paper's procedure. Nothing here looks at c, which would inflate its test."""
