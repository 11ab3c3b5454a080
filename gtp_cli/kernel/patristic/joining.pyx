"""Neighbour joining (Saitou and Nei 1987)."""

import numpy as np

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY

from gtp_cli.kernel.arrays import RawTree


def join_neighbours(distances):
    cdef double[:, ::1] d = np.array(distances, np.float64, order="C")
    cdef double[::1] sums = np.sum(d, axis=1)
    cdef int taxa = d.shape[0], left, first, second
    cdef double apart, to_first
    # The nodes are made from the last to the first, so that parents come first. The leaves follow them.
    parent, length = np.zeros(2 * taxa - 1, np.int32), np.zeros(2 * taxa - 1)
    cdef int[::1] node_of_row = np.arange(taxa - 1, 2 * taxa - 1, dtype=np.int32)
    for left in range(taxa, 1, -1):
        PyErr_CheckSignals()
        with nogil:
            find_neighbours(d, &sums[0], left, &first, &second)
            apart = d[first, second]
            to_first = (apart + (sums[first] - sums[second]) / max(left - 2, 1)) / 2
            to_first = max(0, min(to_first, apart))
            merge(d, &sums[0], left, first, second)
        parent[node_of_row[first]] = parent[node_of_row[second]] = left - 2
        length[node_of_row[first]], length[node_of_row[second]] = to_first, max(0, apart - to_first)
        node_of_row[first] = left - 2
        node_of_row[second] = node_of_row[left - 1]
    nodes = slice(taxa - 1)
    return RawTree(parent[nodes], length[nodes], parent[taxa - 1:], length[taxa - 1:])


cdef void find_neighbours(
    double[:, ::1] d, const double* sums, int left, int* first, int* second
) noexcept nogil:
    """Find the two rows, among the first `left`, for which the neighbour-joining criterion is least."""
    cdef double value, least = INFINITY
    cdef int row, column
    first[0], second[0] = 0, 1
    for row in range(1, left):
        for column in range(row):
            value = (left - 2) * d[row, column] - sums[column] - sums[row]
            if value < least:
                least, first[0], second[0] = value, column, row


cdef void merge(double[:, ::1] d, double* sums, int left, int first, int second) noexcept nogil:
    """Join two rows of the matrix. The new node takes row `first`, and the last row moves to `second`."""
    cdef double joined, apart = d[first, second]
    cdef int other
    sums[first] = 0
    for other in range(left):
        if other != first and other != second:
            joined = (d[first, other] + d[second, other] - apart) / 2
            sums[other] += joined - d[first, other] - d[second, other]
            sums[first] += joined
            d[first, other] = d[other, first] = joined
    sums[second] = sums[left - 1]
    for other in range(left - 1):
        d[second, other] = d[other, second] = d[left - 1, other]
