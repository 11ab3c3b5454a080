"""Scratch memory that is allocated once and lives as long as its owner."""

from cpython.bytearray cimport PyByteArray_AsString


cdef class Scratch:
    def __cinit__(self):
        self.blocks = []

    cdef void* take(self, size_t count, size_t item_size) except NULL:
        """Allocate zeroed memory for `count` items and one spare item.

        The spare item is for loops that write an item before they decide whether to count it.
        """
        block = bytearray((count + 1) * item_size)
        self.blocks.append(block)
        return PyByteArray_AsString(block)

    cdef void* retake(self, void* old, size_t count, size_t item_size) except NULL:
        """Free the memory at `old`, which may be NULL, and allocate new memory in its place."""
        self.blocks = [block for block in self.blocks if PyByteArray_AsString(block) != <char*>old]
        return self.take(count, item_size)

    cdef int* ints(self, size_t count) except NULL:
        return <int*>self.take(count, sizeof(int))

    cdef double* doubles(self, size_t count) except NULL:
        return <double*>self.take(count, sizeof(double))
