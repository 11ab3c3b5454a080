"""Finds the edges that two trees have in common, exactly and in O(n), by Day's method (1985).

Number the taxa so that every clade of the first tree is an interval. A clade of the second tree
is then common if its taxa fill an interval, and that interval is one of the first tree's.
"""

cimport cython
from libc.string cimport memset

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.order cimport order_taxa
from gtp_cli.kernel.forest.scratch cimport Scratch


@cython.final
cdef class CommonEdges(Scratch):
    def __cinit__(self, int taxa):
        self.partner_a = self.ints(taxa)
        self.partner_b = self.ints(taxa)
        self.common_a = self.ints(taxa)
        self.unshared_a = self.ints(taxa)
        self.unshared_b = self.ints(taxa)
        self.rank = self.ints(taxa)
        self.start = self.ints(taxa)
        self.cursor = self.ints(taxa)
        self.by_first = <Clade*>self.take(taxa, sizeof(Clade))
        self.by_last = <Clade*>self.take(taxa, sizeof(Clade))
        self.span = <Interval*>self.take(taxa, sizeof(Interval))

    cdef void index(self, const TreeView* a) noexcept nogil:
        """Prepare to match any number of trees against `a`."""
        cdef Clade* by_first = self.by_first
        cdef Clade* by_last = self.by_last
        cdef int node, first, last, is_first_child
        order_taxa(a, self.start, self.rank, self.cursor)
        memset(by_first, 0, a.taxa * sizeof(Clade))
        memset(by_last, 0, a.taxa * sizeof(Clade))
        for node in range(1, a.nodes):
            first = self.start[node]
            last = first + a.size[node] - 1
            # No two first children end together, and no two of the other clades begin together.
            is_first_child = -<int>(first == self.start[a.parent[node]])
            by_last[last & is_first_child] = Clade(first, node)  # no clade ends at 0
            by_first[first & ~is_first_child | a.taxa & is_first_child] = Clade(last, node)

    cdef void match(self, const TreeView* a, const TreeView* b) noexcept nogil:
        """Find each edge's partner in the other tree, and list the common and the unshared edges.

        Tree `a` must be the one that was last given to `index`.
        """
        cdef Interval* span = self.span
        cdef int* partner_a = self.partner_a
        cdef int* partner_b = self.partner_b
        cdef const int* rank = self.rank
        cdef const int* parent = b.parent
        cdef const int* leaf_parent = b.leaf_parent
        cdef const int* size = b.size
        cdef const Clade* by_first = self.by_first
        cdef const Clade* by_last = self.by_last
        cdef int node, taxon, first, last, partner, taxa = b.taxa, nodes = b.nodes
        memset(partner_a, 0, a.nodes * sizeof(int))
        for node in range(nodes):
            span[node].first = taxa
            span[node].last = 0
        for taxon in range(taxa):
            widen(&span[leaf_parent[taxon]], rank[taxon], rank[taxon])
        for node in range(nodes - 1, 0, -1):
            first, last = span[node].first, span[node].last
            widen(&span[parent[node]], first, last)
            # Masks take the place of branches, since which edges are common cannot be predicted.
            partner = by_first[first].node & -<int>(by_first[first].other_end == last)
            partner |= by_last[last].node & -<int>(by_last[last].other_end == first)
            partner &= -<int>(last - first + 1 == size[node])
            partner_b[node] = partner
            partner_a[partner] = node
        partner_a[0] = partner_b[0] = 0
        self.list_edges(a.nodes, nodes)

    cdef void list_edges(self, int nodes_a, int nodes_b) noexcept nogil:
        self.count_a = list_nodes(self.partner_a, nodes_a, self.unshared_a, self.common_a)
        self.common_count = nodes_a - 1 - self.count_a
        self.count_b = list_nodes(self.partner_b, nodes_b, self.unshared_b, NULL)


cdef inline int list_nodes(const int* partner, int nodes, int* unshared, int* common) noexcept nogil:
    """List the nodes without a partner in `unshared`, and the other nodes in `common`.

    Return the number of nodes without a partner.
    """
    cdef int node, count = 0, following = partner[1]
    cdef bint is_unshared
    for node in range(1, nodes):
        is_unshared, following = following == 0, partner[node + 1]
        unshared[count] = node
        if common != NULL:
            common[node - 1 - count] = node
        count += is_unshared
    return count


cdef inline void widen(Interval* span, int first, int last) noexcept nogil:
    cdef int old_first = span.first, old_last = span.last
    span.first = min(old_first, first)
    span.last = max(old_last, last)
