"""Finds a tree's nearest trees with few geodesics, since two cheap bounds rule out most of the others."""

import numpy as np

from libc.math cimport INFINITY, isnan
from libc.stdint cimport int64_t

from gtp_cli.kernel.one_to_many cimport OneToMany
from gtp_cli.kernel.pair.metrics cimport Metric, code_of
from gtp_cli.kernel.splits.metrics cimport Strip

from gtp_cli.kernel.metrics import METRICS

# The margin is far above rounding, so that no tree which ties is ruled out.
cdef double MARGIN = 1 + 1e-9


def near_distances(
    forest, table, const int64_t[::1] rows, const double[:, ::1] bounds, int count, space, str metric, stop
):
    cdef Metric kind = code_of(metric)
    cdef OneToMany row = OneToMany(forest, table, space, METRICS[metric].table == "conflicts", stop)
    cdef double* best = row.doubles(count)
    cdef Py_ssize_t i, end = row.trees.count
    result = np.empty_like(bounds)
    cdef double[:, ::1] values = result
    with nogil:
        for i in range(rows.shape[0]):
            row.start_from(rows[i])
            search(row, kind, end - bounds.shape[1], end, &bounds[i, 0], best, count, &values[i, 0])
    return result


cdef int search(
    OneToMany row, Metric metric, Py_ssize_t first, Py_ssize_t end, const double* bound, double* best,
    int count, double* values,
) except -1 nogil:
    """Write the distances from the row tree to the trees that the lower bounds do not rule out."""
    cdef double likely, limit
    cdef Py_ssize_t i, turn
    cdef Strip strip
    forget(best, count)
    for i in range(end - first):
        values[i] = bound[i] if isnan(bound[i]) else INFINITY
        keep_if_among(best, count, bound[i])
    likely = best[0]
    forget(best, count)
    # The likeliest go first, to set a tight limit for the rest.
    for turn in range(2):
        for i in range(end - first):
            limit = best[0] * MARGIN
            if not bound[i] <= limit or (bound[i] <= likely) == turn:
                continue
            if not row.detour_exceeds(first + i, limit * limit - bound[i] * bound[i]):
                strip = Strip(row.index, first + i, first + i + 1)
                row.compare_strips(&strip, 1, metric, &values[i])
                keep_if_among(best, count, values[i])
    return 0


cdef inline void forget(double* best, int count) noexcept nogil:
    cdef int i
    for i in range(count):
        best[i] = INFINITY


cdef inline void keep_if_among(double* best, int count, double value) noexcept nogil:
    """Put `value` into the heap `best` if it is among the `count` smallest values so far.

    The largest value in the heap comes first.
    """
    cdef int place = 0, child = 1
    if not value < best[0]:
        return
    while child < count:
        child += child + 1 < count and best[child + 1] > best[child]
        if best[child] <= value:
            break
        best[place], place, child = best[child], child, 2 * child + 1
    best[place] = value
