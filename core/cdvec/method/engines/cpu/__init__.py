"""The CPU engine: numba kernels on a pool of threads.

`distances` makes a few rows of squared distances at a time. `selection` keeps the partners that can
be among a row's nearest, and `ordering` sorts them. `kernels` adds up the distances in that order,
in whole numbers, so that neither the block size nor the thread count can change a sum.
"""
