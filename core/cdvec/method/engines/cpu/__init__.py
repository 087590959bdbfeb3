"""The CPU engine: numba kernels on a pool of threads.

A few rows of squared distances are made at a time (`distances`). Of each row only the partners
that can be among the nearest are kept (`selection`), these are put in order (`ordering`), and
what is read in that order is added up in whole numbers (`kernels`, `shifting`), so that
neither the block size nor the thread count can change a sum.
"""
