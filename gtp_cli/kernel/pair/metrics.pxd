# What other compiled modules may use of metrics.pyx.

cimport cython

from gtp_cli.kernel.extension.large_support cimport LargeSolver
from gtp_cli.kernel.extension.small_flow cimport SmallFlow
from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.pair.common_edges cimport CommonEdges
from gtp_cli.kernel.pair.subproblems cimport Subproblems
from gtp_cli.kernel.quartets.distance cimport QuartetCounter


# What the kernel can measure. `code_of` has their names, and kernel/metrics.py their other traits.
cdef enum Metric:
    GEODESIC
    KUHNER_FELSENSTEIN
    ROBINSON_FOULDS
    WEIGHTED_ROBINSON_FOULDS
    NORMALIZED_ROBINSON_FOULDS
    QUARTET
    TRIPLET
    CHANGING  # the part of the squared geodesic that is due to changes of topology


cdef Metric code_of(str name) except *


@cython.final
cdef class PairWorkspace(Scratch):
    cdef CommonEdges edges
    cdef Subproblems subproblems
    cdef SmallFlow* small
    cdef LargeSolver large
    cdef QuartetCounter quartets  # None until it is needed
    cdef int most_taxa
    cdef object stop
    cdef bint leaf_edges
    cdef TreeView a
    cdef int* pairs  # by node of the first tree, and then of the second
    cdef double* ratios
    cdef double* squares  # by support pair: of its edges in the first tree, and in the second

    cdef void start_from(self, const TreeView* a) noexcept nogil
    cdef double distance(self, const TreeView* b, Metric metric) except -1 nogil
    cdef double support(self, const TreeView* b, int* pair_a, int* pair_b, double* ratio) except -1 nogil
    cdef int make_quartet_counter(self) except -1 nogil
    cdef double changing(self, const TreeView* b) except -1 nogil
    cdef int weigh_opponents(self, const TreeView* b, double* opposing) except -1 nogil
    cdef double geodesic(self, const TreeView* b, bint with_support) except -1 nogil
    cdef double shared_part(self, const TreeView* b, bint squared) noexcept nogil
    cdef double unshared_part(self, const TreeView* b, bint squared) noexcept nogil


cdef inline double normalized_rf(double rf, Py_ssize_t nodes_a, Py_ssize_t nodes_b) noexcept nogil:
    """Divide a Robinson-Foulds distance by the number of interior edges in its two trees.

    The result is 0 for two stars.
    """
    return rf / max(nodes_a + nodes_b - 2, 1)
