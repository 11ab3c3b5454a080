"""Finds a tree's nearest trees with few geodesics, since two cheap bounds rule out most of the others."""

from libc.math cimport INFINITY, isnan

from gtp_cli.kernel.comparison cimport GEODESIC, KUHNER_FELSENSTEIN
from gtp_cli.kernel.rows cimport Row

# Far above rounding, so that no tree which ties is ruled out.
cdef double MARGIN = 1 + 1e-9


cdef int search(
    Row row, Py_ssize_t first, Py_ssize_t end, int count, double* room, double* values
) except -1 nogil:
    """Infinity for a tree that is not among the `count` nearest. `room` holds `count` + `end` - `first`."""
    cdef double* best = room
    cdef double* bound = room + count
    cdef double likely, limit
    cdef Py_ssize_t i, turn
    row.compare(first, end, KUHNER_FELSENSTEIN, bound)
    forget(best, count)
    for i in range(end - first):
        values[i] = bound[i] if isnan(bound[i]) else INFINITY
        keep_if_among(best, count, bound[i])
    likely = best[count - 1]
    forget(best, count)
    # The likeliest go first, to set a tight limit for the rest.
    for turn in range(2):
        for i in range(end - first):
            limit = best[count - 1] * MARGIN
            if not bound[i] <= limit or (bound[i] <= likely) == turn:
                continue
            if bound[i] * bound[i] + row.least_detour(first + i) <= limit * limit:
                row.compare(first + i, first + i + 1, GEODESIC, &values[i])
                keep_if_among(best, count, values[i])
    return 0


cdef inline void forget(double* best, int count) noexcept nogil:
    cdef int i
    for i in range(count):
        best[i] = INFINITY


cdef inline void keep_if_among(double* best, int count, double value) noexcept nogil:
    """`best` is the `count` smallest values so far, rising."""
    cdef int place = count - 1
    if value < best[place]:
        while place and value < best[place - 1]:
            best[place] = best[place - 1]
            place -= 1
        best[place] = value
