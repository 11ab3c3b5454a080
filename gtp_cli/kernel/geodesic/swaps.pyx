"""Finds what becomes of each edge on the geodesic between two trees, and puts the swaps in order (P2)."""

cimport cython
from libc.math cimport sqrt
from libc.string cimport memcpy, memset

from gtp_cli.kernel.extension.problem cimport UNOPPOSED
from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.pair.metrics cimport PairWorkspace
from gtp_cli.kernel.geodesic.sorting cimport Keyed, sort_by_key

# Ratios that agree this closely differ by rounding alone. It must exceed the kernel's SHORTFALL by far.
cdef double SAME_RATIO = 1e-12
# Lengths are multiplied by this before they are squared, so that none of a normalized tree underflows to 0.
# As a power of two, it changes no digit.
cdef double SCALE = 2.0 ** 166


@cython.final
cdef class FullGeodesic(Scratch):
    """The geodesic from tree `a` to tree `b`, with each edge given by its node.

    The code that sets `a` and `b` must keep their arrays alive.
    """

    def __cinit__(self, int taxa):
        self.partner, self.listed_nodes = self.ints(taxa), self.ints(2 * taxa)
        self.swaps = <Swap*>self.take(taxa, sizeof(Swap))


@cython.final
cdef class GeodesicFinder(Scratch):
    """The workspace in which geodesics between trees of up to `taxa` taxa are found."""

    def __cinit__(self, int taxa, stop):
        self.workspace = PairWorkspace(taxa, True, stop)
        self.pair_a, self.pair_b, self.ratio_of_node = self.ints(taxa), self.ints(taxa), self.doubles(taxa)
        self.by_ratio = <Keyed*>self.take(taxa, sizeof(Keyed))
        # These three have a place before their start for UNOPPOSED, which is -1.
        self.squares_a, self.squares_b = self.doubles(taxa + 1) + 1, self.doubles(taxa + 1) + 1
        self.swap_of_pair = <Swap**>self.take(taxa + 1, sizeof(Swap*)) + 1

    cdef int find(self, FullGeodesic geodesic, bint leaf_edges) except -1 nogil:
        """Fill in a geodesic whose two trees have been set."""
        self.workspace.leaf_edges = leaf_edges
        self.workspace.start_from(&geodesic.a)
        geodesic.length = self.workspace.support(&geodesic.b, self.pair_a, self.pair_b, self.ratio_of_node)
        memcpy(geodesic.partner, self.workspace.edges.partner_a, geodesic.a.nodes * sizeof(int))
        self.order_swaps(geodesic)
        self.list_edges(geodesic)
        sum_squared_parts(geodesic)
        return 0

    cdef void order_swaps(self, FullGeodesic geodesic) noexcept nogil:
        """Sort the support pairs by their ratios, as (P2) requires, and merge pairs of equal ratio into one
        swap.

        This merging makes the support unique, as the remark after Theorem 2.4 says.
        """
        cdef int i, pair, pairs = sum_squares(
            &geodesic.a, self.workspace.edges.unshared_a, self.workspace.edges.count_a, self.pair_a,
            self.squares_a,
        )
        sum_squares(
            &geodesic.b, self.workspace.edges.unshared_b, self.workspace.edges.count_b, self.pair_b,
            self.squares_b,
        )
        for pair in range(pairs):
            self.by_ratio[pair] = Keyed(sqrt(self.squares_a[pair]) / sqrt(self.squares_b[pair]), pair)
        sort_by_key(self.by_ratio, pairs)

        # The norms are summed as squares at first.
        cdef Swap* swap
        memset(geodesic.swaps, 0, pairs * sizeof(Swap))
        memset(&geodesic.unopposed, 0, sizeof(Swap))
        self.swap_of_pair[UNOPPOSED], geodesic.swap_count = &geodesic.unopposed, 0
        for i in range(pairs):
            if i == 0 or self.by_ratio[i].key > self.by_ratio[i - 1].key * (1 + SAME_RATIO):
                geodesic.swap_count += 1
            pair = self.by_ratio[i].item
            swap = self.swap_of_pair[pair] = &geodesic.swaps[geodesic.swap_count - 1]
            swap.dropped.norm += self.squares_a[pair]
            swap.added.norm += self.squares_b[pair]
        for i in range(geodesic.swap_count):
            swap = &geodesic.swaps[i]
            swap.dropped.norm = sqrt(swap.dropped.norm) / SCALE
            swap.added.norm = sqrt(swap.added.norm) / SCALE
            swap.fraction = swap.dropped.norm / (swap.dropped.norm + swap.added.norm)
            swap.boundary = max(swap.fraction, geodesic.swaps[i - 1].boundary) if i else swap.fraction

    cdef void list_edges(self, FullGeodesic geodesic) noexcept nogil:
        """Put every interior edge into its list: the common edges, the edges of one swap, or the unopposed
        edges.
        """
        cdef const int* unshared_a = self.workspace.edges.unshared_a
        cdef const int* unshared_b = self.workspace.edges.unshared_b
        cdef int i, count_a = self.workspace.edges.count_a, count_b = self.workspace.edges.count_b
        for i in range(count_a):
            self.swap_of_pair[self.pair_a[unshared_a[i]]].dropped.count += 1
        for i in range(count_b):
            self.swap_of_pair[self.pair_b[unshared_b[i]]].added.count += 1
        geodesic.dropped_count = count_a - geodesic.unopposed.dropped.count
        geodesic.added_count = count_b - geodesic.unopposed.added.count

        geodesic.common = EdgeList(geodesic.listed_nodes, self.workspace.edges.common_count, 0)
        memcpy(geodesic.common.nodes, self.workspace.edges.common_a, geodesic.common.count * sizeof(int))
        cdef int* unused = allot_lists(&geodesic.unopposed, geodesic.listed_nodes + geodesic.common.count)
        for i in range(geodesic.swap_count):
            unused = allot_lists(&geodesic.swaps[i], unused)
        for i in range(count_a):
            append(&self.swap_of_pair[self.pair_a[unshared_a[i]]].dropped, unshared_a[i])
        for i in range(count_b):
            append(&self.swap_of_pair[self.pair_b[unshared_b[i]]].added, unshared_b[i])


cdef inline int sum_squares(
    const TreeView* tree, const int* nodes, int count, const int* pair_of_node, double* squares
) noexcept nogil:
    """Sum the scaled, squared lengths of these edges by support pair, and return the number of pairs."""
    cdef int i, pairs = 0
    cdef double length
    memset(squares - 1, 0, (count + 1) * sizeof(double))
    for i in range(count):
        length = SCALE * tree.length[nodes[i]]
        squares[pair_of_node[nodes[i]]] += length * length
        pairs = max(pairs, pair_of_node[nodes[i]] + 1)
    return pairs


cdef inline int* allot_lists(Swap* swap, int* unused) noexcept nogil:
    """Give a swap's two lists as much memory as their counts ask for, and return the memory that is left.

    Both lists are emptied.
    """
    swap.dropped.nodes, swap.added.nodes = unused, unused + swap.dropped.count
    unused = swap.added.nodes + swap.added.count
    swap.dropped.count = swap.added.count = 0
    return unused


cdef inline void append(EdgeList* edges, int node) noexcept nogil:
    edges.nodes[edges.count] = node
    edges.count += 1


cdef void sum_squared_parts(FullGeodesic geodesic) noexcept nogil:
    """Divide the geodesic's squared length among the leaf edges, the common edges and the edges of the swaps.
    """
    cdef double leaf = 0, common = 0, changing = 0
    cdef int i, node
    for i in range(geodesic.a.taxa):
        leaf += squared(geodesic.a.leaf_length[i] - geodesic.b.leaf_length[i])
    for i in range(geodesic.common.count):
        node = geodesic.common.nodes[i]
        common += squared(geodesic.a.length[node] - geodesic.b.length[geodesic.partner[node]])
    for i in range(geodesic.unopposed.dropped.count):
        common += squared(geodesic.a.length[geodesic.unopposed.dropped.nodes[i]])
    for i in range(geodesic.unopposed.added.count):
        common += squared(geodesic.b.length[geodesic.unopposed.added.nodes[i]])
    for i in range(geodesic.swap_count):
        changing += squared(geodesic.swaps[i].dropped.norm + geodesic.swaps[i].added.norm)
    geodesic.squared_leaf, geodesic.squared_common, geodesic.squared_changing = leaf, common, changing


cdef void divide_among_edges(
    FullGeodesic geodesic, double rate, bint with_swaps, double* parts
) noexcept nogil:
    """Write each edge's part of the squared distance: by node of tree a, then of tree b, then by taxon.

    A common edge is given with tree a. In a swap at λ, a dropped edge e holds |e|² / λ, and an added edge f
    holds |f|² / (1 - λ). Without `with_swaps` they hold |e|² and |f|², as in the Kuhner-Felsenstein distance.
    The lengths of tree b are first multiplied by `rate`, which does not change the support.
    """
    cdef double* of_a = parts
    cdef double* of_b = of_a + geodesic.a.nodes
    cdef double* of_leaves = of_b + geodesic.b.nodes
    cdef const Swap* swap
    cdef double span
    cdef int i, node
    of_a[0] = 0
    for node in range(1, geodesic.a.nodes):
        of_a[node] = squared(geodesic.a.length[node] - rate * geodesic.b.length[geodesic.partner[node]])
    for node in range(geodesic.b.nodes):
        of_b[node] = squared(rate * geodesic.b.length[node])
    for i in range(geodesic.common.count):
        of_b[geodesic.partner[geodesic.common.nodes[i]]] = 0
    for i in range(geodesic.a.taxa):
        of_leaves[i] = squared(geodesic.a.leaf_length[i] - rate * geodesic.b.leaf_length[i])
    for i in range(geodesic.swap_count if with_swaps and rate else 0):
        swap = &geodesic.swaps[i]
        span = swap.dropped.norm + rate * swap.added.norm
        multiply(of_a, swap.dropped, span / swap.dropped.norm)
        multiply(of_b, swap.added, span / (rate * swap.added.norm))


cdef inline void multiply(double* parts, EdgeList edges, double factor) noexcept nogil:
    cdef int i
    for i in range(edges.count):
        parts[edges.nodes[i]] *= factor


cdef inline double squared(double value) noexcept nogil:
    return value * value
