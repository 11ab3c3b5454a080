"""A geodesic as one row of a table. docs/reference.md explains the columns."""

cimport cython
from libc.math cimport NAN

from gtp_cli.writing.geodesics.writer cimport GeodesicWriter

HEADER = (
    b"tree_a\ttree_b\tdistance\tsquared_leaf\tsquared_common\tsquared_changing\t"
    b"common_edges\tdropped_edges\tadded_edges\tswaps\tfirst_swap\tlast_swap\n"
)
cdef int COLUMNS_AFTER_NAMES = HEADER.count(b"\t") - 1


@cython.final
cdef class TsvWriter(GeodesicWriter):
    cdef int describe(self) except -1 nogil:
        cdef int swaps = self.geodesic.swap_count
        self.names()
        self.out.rounded("\t", self.geodesic.length, self.digits)
        self.out.rounded("\t", self.geodesic.squared_leaf, self.digits)
        self.out.rounded("\t", self.geodesic.squared_common, self.digits)
        self.out.rounded("\t", self.geodesic.squared_changing, self.digits)
        self.out.integer("\t", self.geodesic.common.count)
        self.out.integer("\t", self.geodesic.dropped_count)
        self.out.integer("\t", self.geodesic.added_count)
        self.out.integer("\t", swaps)
        self.out.rounded("\t", self.geodesic.swaps[0].fraction if swaps else NAN, self.digits)
        self.out.rounded("\t", self.geodesic.swaps[swaps - 1].fraction if swaps else NAN, self.digits)
        return self.out.text("\n")

    cdef int describe_missing(self, bint is_gap) except -1 nogil:
        cdef int _
        self.names()
        for _ in range(COLUMNS_AFTER_NAMES):
            self.out.text("\tNA")
        return self.out.text("\n")

    cdef int names(self) except -1 nogil:
        self.out.label("", self.tree_names, self.first)
        return self.out.label("\t", self.tree_names, self.second)
