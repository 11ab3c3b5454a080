# Sorts numbered items by a key, with equal keys in the order of their items' numbers, and finds a median.

from libc.stdlib cimport qsort

cdef enum:
    FEW_ITEMS = 32  # up to which sorting by insertion is faster than qsort


cdef struct Keyed:
    double key
    int item


cdef inline int in_order(const void* first, const void* second) noexcept nogil:
    cdef Keyed one = (<const Keyed*>first)[0], other = (<const Keyed*>second)[0]
    return one.item - other.item if one.key == other.key else -1 if one.key < other.key else 1


cdef inline void sort_by_key(Keyed* items, int count) noexcept nogil:
    cdef Keyed item
    cdef int i, place
    if count > FEW_ITEMS:
        qsort(items, count, sizeof(Keyed), in_order)
        return
    for i in range(1, count):
        item, place = items[i], i
        while place and in_order(&item, &items[place - 1]) < 0:
            items[place] = items[place - 1]
            place -= 1
        items[place] = item


cdef inline double select(double* values, int count, int rank) noexcept nogil:
    """Return the value that has this rank, from 0, and leave the lower ones before it (quickselect)."""
    cdef int first = 0, end = count, below, equal
    cdef double pivot
    while True:
        pivot = values[rank]
        below = move_to_front(values, first, end, pivot, False)
        if rank < below:
            end = below
            continue
        equal = move_to_front(values, below, end, pivot, True)
        if rank < equal:
            return pivot
        first = equal


cdef inline int move_to_front(double* values, int first, int end, double pivot, bint or_equal) noexcept nogil:
    """Move the values of a range that are below the pivot to its front, and return where the others begin."""
    cdef double value
    cdef int i
    # Every value is swapped, since a branch on its size would be mispredicted half the time.
    for i in range(first, end):
        value = values[i]
        values[i] = values[first]
        values[first] = value
        first += value <= pivot if or_equal else value < pivot
    return first
