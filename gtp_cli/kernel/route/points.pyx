"""The trees along a geodesic: Theorem 2.4 of the paper, with the common edges of its section 4."""

cimport cython
from libc.string cimport memset

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.order cimport nest_clade
from gtp_cli.kernel.forest.restriction cimport Restriction
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.route.route cimport EdgeList, Route, Swap
from gtp_cli.kernel.route.taxon_sets cimport LeafOrder

cdef double SAME_TIME = 1e-15  # a λ this near to a swap's is taken to be that


cdef void lengths_at(Route route, double fraction, double* lengths) noexcept nogil:
    """Write each edge's length at λ = `fraction`: by node of tree a, then by node of tree b, then by taxon.

    A common edge is given with tree a. For a support pair (A, B), Theorem 2.4 says that

        an edge e of A has length   |e| ((1 - λ) ‖A‖ - λ ‖B‖) / ‖A‖   until that is 0, and
        an edge f of B has length   |f| (λ ‖B‖ - (1 - λ) ‖A‖) / ‖B‖   from then on.
    """
    cdef double* of_a = lengths
    cdef double* of_b = of_a + route.a.nodes
    cdef double* of_leaves = of_b + route.b.nodes
    cdef const Swap* swap
    cdef double remaining
    cdef int i, node
    memset(lengths, 0, (route.a.nodes + route.b.nodes) * sizeof(double))
    for i in range(route.swap_count):
        swap = &route.swaps[i]
        remaining = (1 - fraction) * swap.dropped.norm - fraction * swap.added.norm
        # The side is chosen by the ordered boundaries, so rounding cannot bring opposed edges together.
        if fraction < swap.boundary * (1 - SAME_TIME):
            scale(&swap.dropped, max(remaining, 0) / swap.dropped.norm, route.a.length, of_a)
        elif fraction > swap.boundary * (1 + SAME_TIME):
            scale(&swap.added, max(-remaining, 0) / swap.added.norm, route.b.length, of_b)

    # All other edges change at a steady pace.
    scale(&route.unopposed.dropped, 1 - fraction, route.a.length, of_a)
    scale(&route.unopposed.added, fraction, route.b.length, of_b)
    for i in range(route.common.count):
        node = route.common.nodes[i]
        of_a[node] = between(route.a.length[node], route.b.length[route.partner[node]], fraction)
    for i in range(route.a.taxa):
        of_leaves[i] = between(route.a.leaf_length[i], route.b.leaf_length[i], fraction)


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
    """The workspace in which trees of up to `taxa` taxa are built on a route."""

    def __cinit__(self, int taxa):
        cdef int taxon
        self.order_a, self.order_b = LeafOrder(taxa), LeafOrder(taxa)
        self.restriction = Restriction(taxa, taxa)
        self.lengths, self.all_taxa = self.doubles(3 * taxa), self.ints(taxa)
        self.nested = TreeView(0, 0, self.ints(taxa), NULL, self.doubles(taxa), self.ints(taxa), NULL)
        for taxon in range(taxa):
            self.all_taxa[taxon] = taxon

    cdef void start_on(self, Route route) noexcept nogil:
        """Prepare for any number of calls of `tree_at` with this route."""
        self.order_a.index(&route.a)
        self.order_b.index(&route.b)

    cdef const TreeView* tree_at(self, Route route, double fraction, bint rooted) noexcept nogil:
        """Return the tree at λ = `fraction`, in normal form. It lasts until the next call."""
        if fraction == 0 or fraction == 1:
            return &route.b if fraction else &route.a
        cdef const double* of_b = self.lengths + route.a.nodes
        cdef int node_a = 1, node_b = 1
        lengths_at(route, fraction, self.lengths)
        self.nested.nodes, self.nested.taxa = 1, route.a.taxa
        self.nested.leaf_length = self.lengths + route.a.nodes + route.b.nodes
        memset(self.nested.leaf_parent, 0, route.a.taxa * sizeof(int))
        # Clades must be nested from the largest down, and each tree has its nodes in that order.
        while node_a < route.a.nodes or node_b < route.b.nodes:
            if node_b == route.b.nodes or (
                node_a < route.a.nodes and route.a.size[node_a] >= route.b.size[node_b]
            ):
                self.add_edge(self.order_a, node_a, self.lengths[node_a])
                node_a += 1
            else:
                self.add_edge(self.order_b, node_b, of_b[node_b])
                node_b += 1
        self.restriction.restrict(&self.nested, self.all_taxa, route.a.taxa, rooted)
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
