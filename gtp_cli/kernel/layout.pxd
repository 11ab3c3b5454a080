# The plain C types that the compiled modules pass to one another.

cdef extern from "bits.h" nogil:
    ctypedef unsigned long Word "uint64_t"
    ctypedef unsigned long long TwoWords "gtp_two_words"


# The fields of arrays.TreeArrays, as pointers.
cdef struct TreeView:
    int nodes
    int taxa
    int* parent
    int* size
    double* length
    int* leaf_parent
    double* leaf_length


# The unshared edges between one common edge and those below it: side A is the first tree's.
cdef struct Subproblem:
    int count_a
    int count_b
    int words  # the length of a row
    Word* rows  # the incompatibility graph: for each edge of A, a bit set over B
    double* weight_a  # squared lengths
    double* weight_b
    int* pair_a  # where to put each edge's support pair, or NULL if only the length is wanted
    int* pair_b


cdef struct Tally:
    double squared_length
    int pairs


cdef enum:
    # The support pair of an edge that is compatible with the whole other tree.
    UNOPPOSED = -1


# How rounding is kept out of the extension problem: see "Rounding" in docs/algorithm.md.
cdef extern from *:
    """
    #define GTP_SHORTFALL 1.5e-14
    #define GTP_NEGLIGIBLE 1e-10
    #define GTP_LEAST_WEIGHT 1e-280
    """
    const double SHORTFALL "GTP_SHORTFALL"
    const double NEGLIGIBLE "GTP_NEGLIGIBLE"
    const double LEAST_WEIGHT "GTP_LEAST_WEIGHT"
