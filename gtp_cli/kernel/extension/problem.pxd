# What goes into the extension problem, what comes out, and its tolerances.

from gtp_cli.kernel.forest.layout cimport Word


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


# The running totals over the final support pairs of one geodesic.
cdef struct SupportTotals:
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
