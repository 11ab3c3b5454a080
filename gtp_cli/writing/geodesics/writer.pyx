"""The loop over the pairs of a tile, which all formats of `gtp path` share."""

from cpython.object cimport PyObject
from libc.stdint cimport int64_t, uint8_t

from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.interrupts cimport Interrupts
from gtp_cli.kernel.geodesic.explanation cimport Explanation
from gtp_cli.kernel.geodesic.pairs cimport ForestGeodesics
from gtp_cli.kernel.geodesic.taxon_sets cimport TaxonSet
from gtp_cli.text.buffer cimport Labels, TextBuffer


cdef class GeodesicWriter(Scratch):
    def __cinit__(self, forest, space, spelling, stop):
        self.geodesics, self.out = ForestGeodesics(forest, space, stop), TextBuffer()
        self.geodesic, self.most_taxa = self.geodesics.geodesic, forest.most_taxa
        self.tree_names, self.taxon_names, self.digits = spelling.trees, spelling.taxa, spelling.digits
        self.stop, self.interrupts = stop, Interrupts(<PyObject*>stop, 0)
        if self.tree_names.count != len(forest) or self.taxon_names.count != forest.taxon_count:
            raise ValueError("the names are not those of this forest")

    def write(self, const int64_t[:, ::1] strips, const uint8_t[::1] is_gap, Labels traces, chunk):
        cdef Py_ssize_t strip, second, too_few_taxa = 0, swaps = 0
        cdef Py_ssize_t pairs = self.geodesics.trees.pairs_in(strips)
        if is_gap.shape[0] != pairs or (traces is not None and traces.count != pairs):
            raise ValueError("the gaps or the traces are not those of these pairs")
        self.traces, self.place = traces, 0
        self.chunk, self.chunks = chunk
        with nogil:
            for strip in range(strips.shape[0]):
                for second in range(strips[strip, 1], strips[strip, 2]):
                    self.first, self.second = strips[strip, 0], second
                    if is_gap[self.place]:
                        self.describe_missing(True)
                    elif self.geodesics.find(self.first, second):
                        self.describe()
                        swaps += self.geodesic.swap_count
                    else:
                        self.describe_missing(False)
                        too_few_taxa += 1
                    self.place += 1
        return self.out.take(), too_few_taxa, swaps

    cdef int describe(self) except -1 nogil:
        """Append the description of the pair in hand. Each format has its own."""
        with gil:
            raise NotImplementedError

    cdef int describe_missing(self, bint is_gap) except -1 nogil:
        """Append what stands for a pair with no geodesic, since a tree is NA or few taxa are shared."""
        return 0


cdef class DetailedWriter(GeodesicWriter):
    """The base of the formats that name the taxa of edges and moves."""

    def __cinit__(self, forest, space, spelling, stop):
        self.explanation, self.taxa = Explanation(self.most_taxa, stop), TaxonSet(self.most_taxa)
        self.order_a, self.order_b = self.explanation.order_a, self.explanation.order_b
