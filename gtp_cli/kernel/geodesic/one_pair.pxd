# What other compiled modules may use of one_pair.pyx.

cimport cython

from gtp_cli.kernel.geodesic.explanation cimport Explanation
from gtp_cli.kernel.geodesic.swaps cimport FullGeodesic


@cython.final
cdef class OneGeodesic:
    cdef FullGeodesic geodesic
    cdef tuple trees  # which the geodesic points into
    cdef bint rooted
    cdef readonly double length
    cdef Explanation found  # None until it is asked for

    cdef Explanation explanation(self)
