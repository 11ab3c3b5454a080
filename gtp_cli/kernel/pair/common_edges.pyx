"""Finds the edges that two trees have in common, exactly and in O(n), by Day's method (1985).

Number the taxa so that every clade of the first tree is an interval. A clade of the second tree
is then common if its taxa fill an interval, and that interval is one of the first tree's.
"""

cimport cython
from libc.string cimport memset

from gtp_cli.kernel.forest.layout cimport TreeView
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
        cdef int node, parent, taxon, first, last
        memset(self.by_first, 0, a.taxa * sizeof(Clade))
        memset(self.by_last, 0, a.taxa * sizeof(Clade))
        self.start[0] = self.cursor[0] = 0
        for node in range(1, a.nodes):
            parent = a.parent[node]
            first = self.start[node] = self.cursor[node] = self.cursor[parent]
            last = first + a.size[node] - 1
            self.cursor[parent] = last + 1
            # No two first children end together, and no two of the other clades begin together.
            if first == self.start[parent]:
                self.by_last[last] = Clade(first, node)
            else:
                self.by_first[first] = Clade(last, node)
        for taxon in range(a.taxa):
            self.rank[taxon] = self.cursor[a.leaf_parent[taxon]]
            self.cursor[a.leaf_parent[taxon]] += 1

    cdef void match(self, const TreeView* a, const TreeView* b) noexcept nogil:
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
            # Masks instead of branches: which edges are common cannot be predicted.
            partner = by_first[first].node & -<int>(by_first[first].other_end == last)
            partner |= by_last[last].node & -<int>(by_last[last].other_end == first)
            partner &= -<int>(last - first + 1 == size[node])
            partner_b[node] = partner
            partner_a[partner] = node
        partner_a[0] = partner_b[0] = 0
        self.list_edges(a.nodes, nodes)

    cdef void list_edges(self, int nodes_a, int nodes_b) noexcept nogil:
        cdef const int* partner = self.partner_a
        cdef int* unshared = self.unshared_a
        cdef int* common = self.common_a
        cdef int node, count = 0
        for node in range(1, nodes_a):
            unshared[count] = node
            common[node - 1 - count] = node
            count += partner[node] == 0
        self.count_a = count
        self.common_count = nodes_a - 1 - count
        partner, unshared, count = self.partner_b, self.unshared_b, 0
        for node in range(1, nodes_b):
            unshared[count] = node
            count += partner[node] == 0
        self.count_b = count


cdef inline void widen(Interval* span, int first, int last) noexcept nogil:
    cdef int old_first = span.first, old_last = span.last
    span.first = min(old_first, first)
    span.last = max(old_last, last)
