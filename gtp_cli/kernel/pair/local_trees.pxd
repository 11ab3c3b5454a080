# What other compiled modules may use of local_trees.pyx.

cimport cython

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.pair.common_edges cimport CommonEdges


# One tree's part of a subproblem. Its members are its nodes, with the top as 0 and parents first, and then
# its tips, which are in the same order in both trees.
cdef struct LocalTree:
    int nodes
    int tips
    int* parent  # by member
    int* size  # by member: how many taxa are below it
    int* original  # by member: its node in the whole tree or, for a leaf, the number of nodes plus its taxon


# By subproblem, a list of nodes or leaves. It begins at first[top], goes on by `following`, and ends in 0.
cdef struct Lists:
    int* first
    int* following


@cython.final
cdef class LocalTrees(Scratch):
    # The result of divide(): the subproblems that have an unshared edge, by their top nodes in tree a.
    cdef int* tops
    cdef int count
    # The result of load().
    cdef LocalTree a
    cdef LocalTree b

    cdef TreeView whole_a
    cdef TreeView whole_b
    cdef const int* partner
    cdef int* top_a  # by node: the subproblem that its children are in
    cdef int* top_b
    cdef int* local_a  # by node: its number in its subproblem
    cdef int* local_b
    cdef Lists nodes_a
    cdef Lists nodes_b
    cdef Lists tips

    cdef void divide(self, const TreeView* a, const TreeView* b, CommonEdges edges) noexcept nogil
    cdef void load(self, int top) noexcept nogil
