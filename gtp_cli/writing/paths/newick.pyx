"""Trees along a geodesic as Newick, one a line."""

cimport cython
from libc.math cimport INFINITY

from gtp_cli.kernel.interrupts cimport spend
from gtp_cli.kernel.route.points cimport PointFinder
from gtp_cli.treespace.newick_writer cimport NewickWriter
from gtp_cli.writing.paths.writer cimport PathWriter

cdef enum:
    WORK_A_TAXON = 100  # in the units of interrupts.pxd


@cython.final
cdef class TreesWriter(PathWriter):
    cdef PointFinder points
    cdef NewickWriter newick
    cdef const double[::1] fractions
    cdef bint with_boundaries

    def __cinit__(self, forest, space, spelling, stop):
        self.points, self.newick = PointFinder(self.most_taxa), NewickWriter(self.most_taxa, self.taxon_names)
        self.newick.name_of_leaf = self.routes.taxon_of_leaf
        self.fractions, self.with_boundaries = spelling.fractions, spelling.boundaries

    cdef int describe(self) except -1 nogil:
        cdef Py_ssize_t i
        self.points.start_on(self.route)
        if self.with_boundaries:
            return self.merged_with_boundaries()
        for i in range(self.fractions.shape[0]):
            self.tree_at(self.fractions[i])
        return 0

    cdef int merged_with_boundaries(self) except -1 nogil:
        """Append the trees at the given fractions and at the swaps, in the order of λ and each just once."""
        cdef Py_ssize_t given = 0, swap = 0
        cdef double next_given, next_swap, last = -1
        while given < self.fractions.shape[0] or swap < self.route.swap_count:
            next_given = self.fractions[given] if given < self.fractions.shape[0] else INFINITY
            next_swap = self.route.swaps[swap].boundary if swap < self.route.swap_count else INFINITY
            if min(next_given, next_swap) > last:
                last = min(next_given, next_swap)
                self.tree_at(last)
            given += next_given == last
            swap += next_swap == last
        return 0

    cdef int tree_at(self, double fraction) except -1 nogil:
        spend(&self.interrupts, WORK_A_TAXON * self.route.a.taxa)
        self.newick.write(self.points.tree_at(self.route, fraction, self.routes.rooted), self.out)
        return self.out.text("\n")
