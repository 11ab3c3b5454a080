# What other compiled modules may use of one_to_many.pyx.

cimport cython

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.pruning cimport Pruning
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.forest.view cimport ForestView
from gtp_cli.kernel.pair.metrics cimport PairWorkspace, Metric
from gtp_cli.kernel.splits.conflict_lists cimport ConflictLists
from gtp_cli.kernel.splits.conflict_masks cimport ConflictMasks
from gtp_cli.kernel.splits.metrics cimport Strip, TableComparison


@cython.final
cdef class OneToMany(Scratch):
    cdef ForestView trees
    cdef Py_ssize_t index  # of the row tree
    cdef TreeView a

    cdef PairWorkspace workspace
    cdef bint is_indexed  # whether the workspace knows the row tree yet

    cdef TableComparison table  # it may be None, and so may the next two
    cdef ConflictMasks masks
    cdef ConflictLists lists
    cdef const int[::1] split_of_node
    cdef const int[::1] by_length
    cdef const int[::1] sorted_split
    cdef const double[::1] sorted_length

    cdef bint pairwise
    cdef bint rooted
    cdef bint normalize
    cdef double only_length
    cdef Pruning pruning_a
    cdef Pruning pruning_b
    cdef int* leaf_of_taxon  # in the row tree, from 1; 0 where it lacks the taxon
    cdef int* shared_a
    cdef int* shared_b

    cdef void start_from(self, Py_ssize_t index) noexcept nogil
    cdef int compare_strips(
        self, const Strip* strips, Py_ssize_t count, Metric metric, double* values
    ) except -1 nogil
    cdef int compare(self, Py_ssize_t first, Py_ssize_t end, Metric metric, double* values) except -1 nogil
    cdef double pair_by_pair(self, Py_ssize_t column, Metric metric) except -1 nogil
    cdef int shared_taxa(self, Py_ssize_t column) noexcept nogil
    cdef bint detour_exceeds(self, Py_ssize_t column, double limit) noexcept nogil
