"""Lists the taxa of a subtree in rising order, in time and memory that grow only with their number."""

cimport cython
from libc.string cimport memset

from gtp_cli.kernel.forest.layout cimport TreeView, Word
from gtp_cli.kernel.forest.order cimport order_taxa
from gtp_cli.kernel.forest.scratch cimport Scratch


@cython.final
cdef class LeafOrder(Scratch):
    """The taxa of one tree, in an order in which it could be drawn."""

    def __cinit__(self, int taxa):
        self.members, self.start, self.cursor = self.ints(taxa), self.ints(2 * taxa), self.ints(taxa)

    cdef void index(self, const TreeView* tree) noexcept nogil:
        """Compute the order of the taxa of `tree`, and store it in this object."""
        cdef int taxon
        self.tree = tree[0]
        order_taxa(tree, self.start, self.start + tree.nodes, self.cursor)
        for taxon in range(tree.taxa):
            self.members[self.start[tree.nodes + taxon]] = taxon


@cython.final
cdef class TaxonSet(Scratch):
    """A set of taxa, with a bit for each."""

    def __cinit__(self, int taxa):
        self.bits = <Word*>self.take(taxa // 64 + 1, sizeof(Word))

    cdef void set_to(self, LeafOrder order, int subtree) noexcept nogil:
        """Replace the members of this set with the taxa of a subtree."""
        self.words, self.size = order.tree.taxa // 64 + 1, size_of(&order.tree, subtree)
        memset(self.bits, 0, self.words * sizeof(Word))
        flip_subtree(self.bits, order, subtree)

    cdef void remove(self, LeafOrder order, int subtree) noexcept nogil:
        """Take out the taxa of a subtree, all of which must be in the set."""
        self.size -= size_of(&order.tree, subtree)
        flip_subtree(self.bits, order, subtree)


cdef inline void flip_subtree(Word* bits, LeafOrder order, int subtree) noexcept nogil:
    cdef int below = ~subtree if subtree < 0 else subtree
    cdef int first = order.start[below], end = first + size_of(&order.tree, below)
    if subtree >= 0:
        flip(bits, order.members, first, end)
    else:
        flip(bits, order.members, 0, first)
        flip(bits, order.members, end, order.tree.taxa)


cdef inline void flip(Word* bits, const int* members, int first, int end) noexcept nogil:
    cdef int place
    for place in range(first, end):
        bits[members[place] >> 6] ^= <Word>1 << (members[place] & 63)
