# A numbered split is known by its parts: the children that its node had in the first tree to have it.

from libc.stdint cimport int64_t


cdef struct Parts:
    const int64_t* start  # split s has parts[start[s]] up to parts[start[s + 1]]
    const int* parts  # a split, or ~taxon


cdef inline int tips_of(int split, Parts known, const int* node_of_split, int* tips) noexcept nogil:
    """Take a split apart until each piece is a taxon or a clade of the tree in hand.

    The pieces, its tips, are written to `tips`, and their number is returned.
    """
    cdef int count = 1, done = 0
    cdef int64_t i
    tips[0] = split
    while done < count:
        split = tips[done]
        if split < 0 or node_of_split[split]:
            done += 1
            continue
        tips[done] = known.parts[known.start[split]]
        for i in range(known.start[split] + 1, known.start[split + 1]):
            tips[count] = known.parts[i]
            count += 1
    return count
