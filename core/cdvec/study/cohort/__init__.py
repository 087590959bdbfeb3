"""A study's recordings and periods, analysed alike and compared.

`design` decides what is to be analysed, `run` does what is not yet done, `rows` reads a study as
a table, and `summary` turns that table into medians and tests.
"""
