# An order of a tree's taxa in which every clade is an interval.

from gtp_cli.kernel.forest.layout cimport TreeView


cdef inline void order_taxa(const TreeView* tree, int* start, int* rank, int* cursor) noexcept nogil:
    """Give each taxon a `rank`, such that the clade of each node has consecutive ranks from its `start` on.

    `cursor` is scratch memory, with a place for each node.
    """
    cdef const int* parent = tree.parent
    cdef const int* size = tree.size
    cdef const int* leaf_parent = tree.leaf_parent
    cdef int node, taxon, above, first
    start[0] = cursor[0] = 0
    for node in range(1, tree.nodes):
        above = parent[node]
        first = cursor[above]
        cursor[above] = first + size[node]
        start[node] = cursor[node] = first
    for taxon in range(tree.taxa):
        above = leaf_parent[taxon]
        first = cursor[above]
        cursor[above], rank[taxon] = first + 1, first


cdef inline int nest_clade(int node, const int* members, Py_ssize_t size, int* innermost) noexcept nogil:
    """Add a clade to a tree that is built from its largest clade down, and return the node above it.

    `innermost` has for each taxon the node of the smallest clade so far that holds it.
    """
    cdef int parent = innermost[members[0]]
    cdef Py_ssize_t i
    for i in range(size):
        innermost[members[i]] = node
    return parent
