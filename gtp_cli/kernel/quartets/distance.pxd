# What other compiled modules may use of distance.pyx.

cimport cython

from gtp_cli.kernel.forest.layout cimport TreeView, TwoWords
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.pair.common_edges cimport CommonEdges
from gtp_cli.kernel.pair.local_trees cimport LocalTrees
from gtp_cli.kernel.quartets.binary cimport BinaryCounter
from gtp_cli.kernel.quartets.branches cimport Branches
from gtp_cli.kernel.quartets.general cimport GeneralCounter


@cython.final
cdef class QuartetCounter(Scratch):
    cdef LocalTrees local
    cdef BinaryCounter binary
    cdef GeneralCounter general
    cdef Branches a
    cdef Branches b

    cdef double quartet_share(self, const TreeView* a, const TreeView* b, CommonEdges edges) except -1 nogil
    cdef double triplet_share(self, const TreeView* a, const TreeView* b, CommonEdges edges) except -1 nogil
    cdef TwoWords differing(self, int taxa_above) except? 0 nogil
