# What other compiled modules may use of wording.pyx.

cimport cython

from gtp_cli.kernel.geodesic.explanation cimport Difference, Explanation
from gtp_cli.kernel.geodesic.moves cimport Move
from gtp_cli.kernel.geodesic.taxon_sets cimport LeafOrder, TaxonSet
from gtp_cli.text.buffer cimport Labels, TextBuffer


@cython.final
cdef class Wording:
    cdef TextBuffer out
    cdef Explanation explanation
    cdef Labels names
    cdef const int* name_of_leaf  # NULL if every leaf has the name of its own number
    cdef bint rooted
    cdef TaxonSet taxa
    cdef TaxonSet rival

    cdef int listed_differences(self) noexcept nogil
    cdef int difference(self, const Difference* difference) except -1 nogil
    cdef int move(self, const Move* move) except -1 nogil
    cdef bint what_moves(self, int subtree) except -1 nogil
    cdef bint smaller_side(self, LeafOrder order, int subtree) except -1 nogil
    cdef int subtree(self, const char* before, TaxonSet taxa, int usual, TaxonSet rival) except -1 nogil
    cdef int braced(self, const char* before, TaxonSet taxa, int most, TaxonSet rival) except -1 nogil
    cdef int percentage(self, const char* before, double share, int width) except -1 nogil
    cdef int figure(self, const char* before, double value, double other) except -1 nogil

    cdef inline int name_of(self, int leaf) noexcept nogil:
        return leaf if self.name_of_leaf == NULL else self.name_of_leaf[leaf]
