"""Compares one tree with others on the same taxa, in a workspace that is allocated once."""

cimport cython
from libc.math cimport fabs, sqrt
from libc.string cimport memset

from gtp_cli.kernel.extension.edge_sets cimport SMALL, lowest_of_one
from gtp_cli.kernel.extension.large_support cimport LargeSolver
from gtp_cli.kernel.extension.problem cimport Subproblem, SupportTotals
from gtp_cli.kernel.extension.small_flow cimport SmallFlow
from gtp_cli.kernel.extension.small_support cimport refine_small
from gtp_cli.kernel.forest.layout cimport TreeView, Word
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.interrupts cimport spend
from gtp_cli.kernel.pair.common_edges cimport CommonEdges
from gtp_cli.kernel.pair.subproblems cimport Subproblems
from gtp_cli.kernel.quartets.distance cimport QuartetCounter

cdef dict CODES = {
    "geodesic": GEODESIC,
    "kf": KUHNER_FELSENSTEIN,
    "rf": ROBINSON_FOULDS,
    "wrf": WEIGHTED_ROBINSON_FOULDS,
    "nrf": NORMALIZED_ROBINSON_FOULDS,
    "quartet": QUARTET,
    "triplet": TRIPLET,
    "changing": CHANGING,
}


cdef Metric code_of(str name) except *:
    if name not in CODES:
        raise ValueError(f"the kernel knows no metric {name!r}")
    return CODES[name]


@cython.final
cdef class PairWorkspace(Scratch):
    """The workspace in which one tree, `a`, is compared with any number of others on the same taxa."""

    def __cinit__(self, int taxa, bint leaf_edges, stop):
        self.edges = CommonEdges(taxa)
        self.subproblems = Subproblems(taxa, stop)
        self.small = <SmallFlow*>self.take(0, sizeof(SmallFlow))
        self.large = LargeSolver(taxa, stop)
        self.most_taxa, self.leaf_edges, self.stop = taxa, leaf_edges, stop
        self.pairs, self.ratios = self.ints(2 * taxa), self.doubles(taxa)
        self.squares = self.doubles(2 * taxa + 2) + 2  # with a place for UNOPPOSED, which is -1

    cdef void start_from(self, const TreeView* a) noexcept nogil:
        self.a = a[0]
        self.edges.index(a)

    cdef double distance(self, const TreeView* b, Metric metric) except -1 nogil:
        """Return the distance from tree `a` to tree `b` by this metric."""
        if metric == CHANGING:
            return self.changing(b)
        self.edges.match(&self.a, b)
        if metric == GEODESIC:
            return self.geodesic(b, False)
        if metric == KUHNER_FELSENSTEIN:
            return sqrt(self.shared_part(b, True) + self.unshared_part(b, True))
        if metric == WEIGHTED_ROBINSON_FOULDS:
            return self.shared_part(b, False) + self.unshared_part(b, False)
        if metric == ROBINSON_FOULDS:
            return self.edges.count_a + self.edges.count_b
        if metric == NORMALIZED_ROBINSON_FOULDS:
            return normalized_rf(self.edges.count_a + self.edges.count_b, self.a.nodes, b.nodes)
        if metric == QUARTET:
            self.make_quartet_counter()
            return self.quartets.quartet_share(&self.a, b, self.edges)
        if metric == TRIPLET:
            self.make_quartet_counter()
            return self.quartets.triplet_share(&self.a, b, self.edges)
        with gil:
            raise NotImplementedError("the kernel has no formula for this metric")

    cdef int make_quartet_counter(self) except -1 nogil:
        """Allocate the workspace for quartets on its first use, so that other metrics do not pay for it."""
        if self.quartets is None:
            with gil:
                self.quartets = QuartetCounter(self.most_taxa, self.stop)
        return 0

    cdef double support(self, const TreeView* b, int* pair_a, int* pair_b, double* ratio) except -1 nogil:
        """Return the geodesic's length, and write the fields of arrays.Supports for each unshared edge."""
        cdef double length
        cdef int i, node, start
        self.edges.match(&self.a, b)
        length = self.geodesic(b, True)
        memset(self.squares, 0, 2 * self.edges.count_a * sizeof(double))
        for i in range(self.edges.count_a):
            node = self.edges.unshared_a[i]
            start = self.subproblems.layouts[self.subproblems.a.top[node]].start_a
            pair_a[node] = self.subproblems.a.pair[start + self.subproblems.a.slot[node]]
            self.squares[2 * pair_a[node]] += self.a.length[node] * self.a.length[node]
        for i in range(self.edges.count_b):
            node = self.edges.unshared_b[i]
            start = self.subproblems.layouts[self.subproblems.b.top[node]].start_b
            pair_b[node] = self.subproblems.b.pair[start + self.subproblems.b.slot[node]]
            self.squares[2 * pair_b[node] + 1] += b.length[node] * b.length[node]
        memset(ratio, 0, self.a.nodes * sizeof(double))
        for i in range(self.edges.count_a):
            node = self.edges.unshared_a[i]
            if pair_a[node] >= 0:
                ratio[node] = sqrt(self.squares[2 * pair_a[node] + 1] / self.squares[2 * pair_a[node]])
        return length

    cdef double changing(self, const TreeView* b) except -1 nogil:
        """Return what the support pairs add to the squared geodesic."""
        cdef double total = 0, span
        cdef int pair
        self.support(b, self.pairs, self.pairs + self.a.nodes, self.ratios)
        for pair in range(self.edges.count_a):
            span = sqrt(self.squares[2 * pair]) + sqrt(self.squares[2 * pair + 1])
            total += span * span
        return total

    cdef int weigh_opponents(self, const TreeView* b, double* opposing) except -1 nogil:
        """Add to each node of the first tree the squared lengths of the edges that conflict with it."""
        cdef Subproblem problem
        cdef Word opponents
        cdef int i, node, word
        self.edges.match(&self.a, b)
        self.subproblems.cut(&self.a, b, self.edges)
        for i in range(self.edges.count_a):
            node = self.edges.unshared_a[i]
            problem = self.subproblems.under(self.subproblems.a.top[node], False)
            spend(&self.subproblems.interrupts, problem.count_b)
            for word in range(problem.words):
                opponents = problem.rows[<size_t>self.subproblems.a.slot[node] * problem.words + word]
                while opponents:
                    opposing[node] += problem.weight_b[64 * word + lowest_of_one(opponents)]
                    opponents &= opponents - 1
        return 0

    cdef double geodesic(self, const TreeView* b, bint with_support) except -1 nogil:
        """Return the geodesic's length, which sums the part of the common edges and the part of each
        subproblem.

        The edges must have been matched first.
        """
        cdef SupportTotals totals = SupportTotals(self.shared_part(b, True), 0)
        cdef Subproblem problem
        cdef int i
        if self.edges.count_a or self.edges.count_b:
            self.subproblems.cut(&self.a, b, self.edges)
            for i in range(self.subproblems.count):
                problem = self.subproblems.under(self.subproblems.roots[i], with_support)
                if max(problem.count_a, problem.count_b) <= SMALL:
                    refine_small(&problem, self.small, &totals)
                else:
                    self.large.refine(&problem, self.small, &totals)
        return sqrt(totals.squared_length)

    cdef double shared_part(self, const TreeView* b, bint squared) noexcept nogil:
        """Sum the changes of the leaf edges and the common edges, squared or as absolute values."""
        cdef double leaves = 0, common = 0
        cdef int i, node
        if self.leaf_edges:
            for i in range(b.taxa):
                leaves += size_of(self.a.leaf_length[i] - b.leaf_length[i], squared)
        for i in range(self.edges.common_count):
            node = self.edges.common_a[i]
            common += size_of(self.a.length[node] - b.length[self.edges.partner_a[node]], squared)
        return leaves + common

    cdef double unshared_part(self, const TreeView* b, bint squared) noexcept nogil:
        """Sum the lengths, or their squares, of the edges that only one tree has."""
        cdef double only_a = 0, only_b = 0
        cdef int i
        for i in range(self.edges.count_a):
            only_a += size_of(self.a.length[self.edges.unshared_a[i]], squared)
        for i in range(self.edges.count_b):
            only_b += size_of(b.length[self.edges.unshared_b[i]], squared)
        return only_a + only_b


cdef inline double size_of(double change, bint squared) noexcept nogil:
    return change * change if squared else fabs(change)
