"""The stretch of a row of genes in which a clade is most clearly commoner than in the rest.

For given shares inside and outside, the likeliest stretch is that with the greatest sum of log odds, which
one pass finds (Kadane's method). The shares and the stretch are fitted in turns.
"""

from libc.math cimport INFINITY, log

cdef enum:
    MOST_ROUNDS = 5


cdef struct GeneCounts:
    double having, against


cdef struct Stretch:
    Py_ssize_t first, end
    GeneCounts inside


def likeliest_stretch(const signed char[::1] states):
    cdef GeneCounts every = counts_in(&states[0], states.shape[0]), outside = every
    cdef Stretch best = Stretch(0, 0, GeneCounts(0, 0)), before
    cdef double rare = share_of(every), common = rare + 0.9 * (1 - rare)  # a first guess
    for _ in range(MOST_ROUNDS):
        before = best
        best = of_greatest_sum(
            &states[0], states.shape[0], log(common / rare), log((1 - common) / (1 - rare))
        )
        best.inside = counts_in(&states[best.first], best.end - best.first)
        outside = GeneCounts(every.having - best.inside.having, every.against - best.inside.against)
        common, rare = share_of(best.inside), share_of(outside)
        if common <= rare or (best.first == before.first and best.end == before.end):
            break
    return best.first, best.end, log_likelihood(best.inside) + log_likelihood(outside) - log_likelihood(every)


cdef Stretch of_greatest_sum(
    const signed char* states, Py_ssize_t count, double gain, double loss
) noexcept nogil:
    """Find the stretch of genes with the greatest sum.

    A gene that has the clade contributes `gain`, and a gene that contradicts the clade contributes `loss`.
    """
    cdef double[4] step = [loss, 0, gain, -INFINITY]
    cdef double total = 0, greatest = 0
    cdef Stretch best = Stretch(0, 0, GeneCounts(0, 0))
    cdef Py_ssize_t gene, first = 0
    for gene in range(count):
        total += step[states[gene] + 1]
        if total <= 0:
            total, first = 0, gene + 1
        elif total > greatest:
            greatest, best.first, best.end = total, first, gene + 1
    return best


cdef GeneCounts counts_in(const signed char* states, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t gene
    cdef int having = 0, against = 0
    for gene in range(count):
        having += states[gene] == 1
        against += states[gene] == -1
    return GeneCounts(having, against)


cdef inline double share_of(GeneCounts counts) noexcept nogil:
    """Estimate the share of the genes that have the clade.

    It is never quite 0 or 1, so that one exception does not end a stretch.
    """
    return (counts.having + 0.5) / (counts.having + counts.against + 1)


cdef inline double log_likelihood(GeneCounts counts) noexcept nogil:
    return times_log(counts.having) + times_log(counts.against) - times_log(counts.having + counts.against)


cdef inline double times_log(double count) noexcept nogil:
    return count * log(count) if count else 0
