# What other compiled modules may use of taxon_sets.pyx.
#
# A *subtree* is what lies on one side of an edge. That below an interior edge has the number of its node,
# and a leaf has the number of nodes plus its taxon. The other side of subtree s is ~s.

cimport cython

from gtp_cli.kernel.extension.edge_sets cimport lowest_of_one
from gtp_cli.kernel.forest.layout cimport TreeView, Word
from gtp_cli.kernel.forest.scratch cimport Scratch


cdef inline int size_of(const TreeView* tree, int subtree) noexcept nogil:
    """Count the taxa of a subtree."""
    cdef int below = ~subtree if subtree < 0 else subtree
    cdef int size = tree.size[below] if below < tree.nodes else 1
    return tree.taxa - size if subtree < 0 else size


cdef inline int named_side(const TreeView* tree, int node, bint rooted) noexcept nogil:
    """Return the subtree by which an edge is named: its clade or, if unrooted, its smaller side."""
    return ~node if not rooted and 2 * tree.size[node] > tree.taxa else node


@cython.final
cdef class LeafOrder(Scratch):
    cdef TreeView tree
    cdef int* members  # the taxa, so ordered that those of each clade stand together
    cdef int* start  # by node, and then by leaf: the place of its first member
    cdef int* cursor

    cdef void index(self, const TreeView* tree) noexcept nogil

    cdef inline int member_of(self, int subtree) noexcept nogil:
        """Return one taxon of a subtree."""
        if subtree >= 0:
            return self.members[self.start[subtree]]
        return self.members[0 if self.start[~subtree] else self.tree.taxa - 1]

    cdef inline bint holds(self, int subtree, int taxon) noexcept nogil:
        cdef int below = ~subtree if subtree < 0 else subtree
        cdef int offset = self.start[self.tree.nodes + taxon] - self.start[below]
        return (0 <= offset < size_of(&self.tree, below)) == (subtree >= 0)


@cython.final
cdef class TaxonSet(Scratch):
    cdef Word* bits
    cdef int words
    cdef int size

    cdef void set_to(self, LeafOrder order, int subtree) noexcept nogil
    cdef void remove(self, LeafOrder order, int subtree) noexcept nogil

    cdef inline bint has(self, int taxon) noexcept nogil:
        return self.bits[taxon >> 6] >> (taxon & 63) & 1

    cdef inline int first_from(self, int taxon) noexcept nogil:
        """Return the least member that is `taxon` or higher, or -1 if there is none."""
        cdef int word = taxon >> 6
        cdef Word rest = self.bits[word] & (~<Word>0 << (taxon & 63))
        while not rest:
            word += 1
            if word >= self.words:
                return -1
            rest = self.bits[word]
        return 64 * word + lowest_of_one(rest)
