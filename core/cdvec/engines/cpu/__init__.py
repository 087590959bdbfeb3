"""The CPU engine: numba kernels on a pool of threads."""
