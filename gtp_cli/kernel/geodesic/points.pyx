"""The trees along a geodesic: Theorem 2.4 of the paper, with the common edges of its section 4."""

cimport cython
from libc.string cimport memset

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.order cimport nest_clade
from gtp_cli.kernel.forest.restriction cimport Restriction
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.geodesic.swaps cimport EdgeList, FullGeodesic, Swap
from gtp_cli.kernel.geodesic.taxon_sets cimport LeafOrder

cdef double SAME_TIME = 1e-15  # a λ this near to a swap's is taken to be that


cdef void lengths_at(FullGeodesic geodesic, double fraction, double* lengths) noexcept nogil:
    """Write each edge's length at λ = `fraction`: by node of tree a, then by node of tree b, then by taxon.

    A common edge is given with tree a. For a support pair (A, B), Theorem 2.4 says that

        an edge e of A has length   |e| ((1 - λ) ‖A‖ - λ ‖B‖) / ‖A‖   until that is 0, and
        an edge f of B has length   |f| (λ ‖B‖ - (1 - λ) ‖A‖) / ‖B‖   from then on.
    """
    cdef double* of_a = lengths
    cdef double* of_b = of_a + geodesic.a.nodes
    cdef double* of_leaves = of_b + geodesic.b.nodes
    cdef const Swap* swap
    cdef double remaining
    cdef int i, node
    memset(lengths, 0, (geodesic.a.nodes + geodesic.b.nodes) * sizeof(double))
    for i in range(geodesic.swap_count):
        swap = &geodesic.swaps[i]
        remaining = (1 - fraction) * swap.dropped.norm - fraction * swap.added.norm
        # The side is chosen by the ordered boundaries, so rounding cannot bring opposed edges together.
        if fraction < swap.boundary * (1 - SAME_TIME):
            scale(&swap.dropped, max(remaining, 0) / swap.dropped.norm, geodesic.a.length, of_a)
        elif fraction > swap.boundary * (1 + SAME_TIME):
            scale(&swap.added, max(-remaining, 0) / swap.added.norm, geodesic.b.length, of_b)

    # All other edges change at a steady pace.
    scale(&geodesic.unopposed.dropped, 1 - fraction, geodesic.a.length, of_a)
    scale(&geodesic.unopposed.added, fraction, geodesic.b.length, of_b)
    for i in range(geodesic.common.count):
        node = geodesic.common.nodes[i]
        of_a[node] = between(geodesic.a.length[node], geodesic.b.length[geodesic.partner[node]], fraction)
    for i in range(geodesic.a.taxa):
        of_leaves[i] = between(geodesic.a.leaf_length[i], geodesic.b.leaf_length[i], fraction)


cdef inline void scale(
    const EdgeList* edges, double factor, const double* lengths, double* scaled
) noexcept nogil:
    cdef int i
    for i in range(edges.count):
        scaled[edges.nodes[i]] = factor * lengths[edges.nodes[i]]


cdef inline double between(double start, double end, double fraction) noexcept nogil:
    """Interpolate between two lengths. Equal lengths are returned exactly, without rounding."""
    return start if start == end else (1 - fraction) * start + fraction * end


@cython.final
cdef class PointFinder(Scratch):
    """The workspace in which trees of up to `taxa` taxa are built on a geodesic."""

    def __cinit__(self, int taxa):
        cdef int taxon
        self.order_a, self.order_b = LeafOrder(taxa), LeafOrder(taxa)
        self.restriction = Restriction(taxa, taxa)
        self.lengths, self.all_taxa = self.doubles(3 * taxa), self.ints(taxa)
        self.nested = TreeView(0, 0, self.ints(taxa), NULL, self.doubles(taxa), self.ints(taxa), NULL)
        for taxon in range(taxa):
            self.all_taxa[taxon] = taxon

    cdef void start_on(self, FullGeodesic geodesic) noexcept nogil:
        """Prepare for any number of calls of `tree_at` with this geodesic."""
        self.order_a.index(&geodesic.a)
        self.order_b.index(&geodesic.b)

    cdef const TreeView* tree_at(self, FullGeodesic geodesic, double fraction, bint rooted) noexcept nogil:
        """Return the tree at λ = `fraction`, in normal form. It lasts until the next call."""
        if fraction == 0 or fraction == 1:
            return &geodesic.b if fraction else &geodesic.a
        cdef const double* of_b = self.lengths + geodesic.a.nodes
        cdef int node_a = 1, node_b = 1
        lengths_at(geodesic, fraction, self.lengths)
        self.nested.nodes, self.nested.taxa = 1, geodesic.a.taxa
        self.nested.leaf_length = self.lengths + geodesic.a.nodes + geodesic.b.nodes
        memset(self.nested.leaf_parent, 0, geodesic.a.taxa * sizeof(int))
        # Clades must be nested from the largest down, and each tree has its nodes in that order.
        while node_a < geodesic.a.nodes or node_b < geodesic.b.nodes:
            if node_b == geodesic.b.nodes or (
                node_a < geodesic.a.nodes and geodesic.a.size[node_a] >= geodesic.b.size[node_b]
            ):
                self.add_edge(self.order_a, node_a, self.lengths[node_a])
                node_a += 1
            else:
                self.add_edge(self.order_b, node_b, of_b[node_b])
                node_b += 1
        self.restriction.restrict(&self.nested, self.all_taxa, geodesic.a.taxa, rooted)
        return &self.restriction.tree

    cdef void add_edge(self, LeafOrder order, int node, double length) noexcept nogil:
        """Give the tree that is being built an edge of one of the two ends, unless its length is 0."""
        cdef int new = self.nested.nodes
        if length > 0:
            self.nested.parent[new] = nest_clade(
                new, order.members + order.start[node], order.tree.size[node], self.nested.leaf_parent
            )
            self.nested.length[new] = length
            self.nested.nodes += 1
