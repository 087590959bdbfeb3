"""Distances, and sums over ranked partners."""

import numpy as np

from cdvec.engines.cpu.compiling import kernel


@kernel
def squared_distances(columns, rows, out):
    for r in range(len(rows)):
        line = out[r]
        line[:] = 0
        for k in range(columns.shape[0]):
            column = columns[k]
            own = column[rows[r]]
            for j in range(len(line)):
                difference = column[j] - own
                line[j] += difference * difference


@kernel
def pack(bits, low, high, keys):
    for r in range(len(bits)):
        n = bits.shape[1]
        for j in range(n):
            keys[r, j] = (np.int64(bits[r, j]) << 32) | j
        for j in range(low[r], high[r]):
            keys[r, j % n] = (
                1 << 62 | 1 << 61 | 1 << 60 | 1 << 59 | 1 << 58 | 1 << 57 | 1 << 56 | 1 << 55
            )


@kernel
def add_shifted(distances, rows, shifts, partners, sums):
    n = distances.shape[1]
    for r in range(len(rows)):
        line = distances[r]
        for s in range(len(shifts)):
            near = partners[(rows[r] - shifts[s]) % n]
            total = sums[s]
            shift = np.uint32(shifts[s])
            for k in range(len(near)):
                j = np.uint32(near[k] + shift)
                total[k] += line[min(j, np.uint32(j - np.uint32(n)))]
