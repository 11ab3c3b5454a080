# The plain C types of a tree and of a set, which the compiled modules pass to one another.

cdef extern from "bits.h" nogil:
    ctypedef unsigned long Word "uint64_t"
    ctypedef unsigned long long TwoWords "gtp_two_words"


# The fields of arrays.TreeArrays, as pointers. For a raw tree, `size` is NULL.
cdef struct TreeView:
    int nodes
    int taxa
    int* parent
    int* size
    double* length
    int* leaf_parent
    double* leaf_length


cdef inline int parent_of(const TreeView* tree, int edge) noexcept nogil:
    """Return the node above an edge.

    An interior edge has the number of its node. The leaf edge of taxon t has the number nodes + t.
    """
    return tree.parent[edge] if edge < tree.nodes else tree.leaf_parent[edge - tree.nodes]
