# Sets of up to 64 or 128 edges. Functions that take `Edges` are compiled once for each width.

from gtp_cli.kernel.forest.layout cimport TwoWords, Word

cdef extern from "bits.h" nogil:
    int lowest_of_one "gtp_lowest_of_one"(Word)
    int highest_of_one "gtp_highest_of_one"(Word)
    int lowest_of_two "gtp_lowest_of_two"(TwoWords)
    int highest_of_two "gtp_highest_of_two"(TwoWords)
    int count_of_one "gtp_count_of_one"(Word)
    Word extract_one "gtp_extract"(Word, Word)
    void transpose "gtp_transpose"(Word*, int)
    const TwoWords* SINGLETONS "gtp_singletons"

ctypedef fused Edges:
    Word
    TwoWords


cdef enum:
    SMALL = 128  # the most edges in a set


cdef inline int lowest(Edges edges) noexcept nogil:
    if Edges is Word:
        return lowest_of_one(edges)
    else:
        return lowest_of_two(edges)


cdef inline int highest(Edges edges) noexcept nogil:
    if Edges is Word:
        return highest_of_one(edges)
    else:
        return highest_of_two(edges)


cdef inline Edges only(int edge, Edges like) noexcept nogil:
    """Return the set of just this edge, in a type as wide as that of `like`."""
    if Edges is Word:
        return <Word>1 << edge
    else:
        return SINGLETONS[edge]


# Long loops go word by word, which takes half the instructions that a set of two words would.
cdef inline int words_in(Edges edges) noexcept nogil:
    return sizeof(edges) // sizeof(Word)


cdef inline Word word_of(Edges edges, int word) noexcept nogil:
    if Edges is Word:
        return edges
    else:
        return <Word>(edges >> 64) if word else <Word>edges


cdef inline Edges union_over(Edges edges, Edges* sets) noexcept nogil:
    """Return the union of `sets[e]` over the members e of `edges`."""
    cdef Edges found = 0
    cdef Word part
    cdef int word
    for word in range(words_in(edges)):
        part = word_of(edges, word)
        while part:
            found |= sets[64 * word + lowest_of_one(part)]
            part &= part - 1
    return found


cdef inline int count_of(Edges edges) noexcept nogil:
    return count_of_one(word_of(edges, 0)) + (count_of_one(word_of(edges, 1)) if Edges is TwoWords else 0)


cdef inline Word renumbered(Edges edges, Edges among) noexcept nogil:
    """Return the members of `edges` that are in `among`, each numbered by its place within `among`.

    `among` must have at most 64 members.
    """
    cdef Word low = extract_one(word_of(edges, 0), word_of(among, 0))
    if Edges is Word:
        return low
    else:
        return low | extract_one(word_of(edges, 1), word_of(among, 1)) << (count_of_one(<Word>among) & 63)
