"""Marks and periods, to and from the files of other programs."""
