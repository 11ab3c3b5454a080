# Sorts numbered items by a key. Equal keys stay in the order of their items' numbers.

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
