# What other compiled modules may use of one_pair.pyx.

cimport cython

from gtp_cli.kernel.route.explanation cimport Explanation
from gtp_cli.kernel.route.route cimport Route


@cython.final
cdef class OneRoute:
    cdef Route route
    cdef tuple trees  # which the route points into
    cdef bint rooted
    cdef readonly double length
    cdef Explanation found  # None until it is asked for

    cdef Explanation explanation(self)
