"""Trees along a geodesic as Newick, one a line."""

cimport cython
from libc.math cimport INFINITY

from gtp_cli.kernel.interrupts cimport spend
from gtp_cli.kernel.geodesic.points cimport PointFinder
from gtp_cli.treespace.newick_writer cimport NewickWriter
from gtp_cli.writing.geodesics.writer cimport GeodesicWriter

cdef enum:
    WORK_A_TAXON = 100  # in the units of interrupts.pxd


@cython.final
cdef class TreesWriter(GeodesicWriter):
    cdef PointFinder points
    cdef NewickWriter newick
    cdef const double[::1] fractions
    cdef bint with_boundaries
    cdef double* merged

    def __cinit__(self, forest, space, spelling, stop):
        self.points, self.newick = PointFinder(self.most_taxa), NewickWriter(self.most_taxa, self.taxon_names)
        self.newick.name_of_leaf = self.geodesics.taxon_of_leaf
        self.fractions, self.with_boundaries = spelling.fractions, spelling.boundaries
        self.merged = self.doubles(self.fractions.shape[0] + self.most_taxa)

    cdef int describe(self) except -1 nogil:
        cdef Py_ssize_t i, count = self.fractions.shape[0]
        if self.with_boundaries:
            count = self.merge_boundaries()
        self.points.start_on(self.geodesic)
        for i in range(count * self.chunk // self.chunks, count * (self.chunk + 1) // self.chunks):
            self.tree_at(self.merged[i] if self.with_boundaries else self.fractions[i])
        return 0

    cdef Py_ssize_t merge_boundaries(self) noexcept nogil:
        """Fill `merged` with the distinct fractions, given or of swaps, in order. Return their number."""
        cdef Py_ssize_t given = 0, swap = 0, count = 0
        cdef double next_given, next_swap, last = -1
        while given < self.fractions.shape[0] or swap < self.geodesic.swap_count:
            next_given = self.fractions[given] if given < self.fractions.shape[0] else INFINITY
            next_swap = self.geodesic.swaps[swap].boundary if swap < self.geodesic.swap_count else INFINITY
            if min(next_given, next_swap) > last:
                last = self.merged[count] = min(next_given, next_swap)
                count += 1
            given += next_given == last
            swap += next_swap == last
        return count

    cdef int tree_at(self, double fraction) except -1 nogil:
        spend(&self.interrupts, WORK_A_TAXON * self.geodesic.a.taxa)
        self.newick.write(self.points.tree_at(self.geodesic, fraction, self.geodesics.rooted), self.out)
        return self.out.text("\n")
