"""Converts between the trees of arrays.py and views of them, which are for use without the GIL."""

import numpy as np

cimport cython
from libc.stdint cimport int64_t

from gtp_cli.kernel.forest.layout cimport TreeView

from gtp_cli.kernel.arrays import TreeArrays

cdef object INTS = np.dtype(np.int32), FLOATS = np.dtype(np.float64), from_buffer = np.frombuffer


@cython.final
cdef class ForestView:
    def __cinit__(self, forest):
        self.start = forest.start
        self.parent = forest.parent
        self.size = forest.size
        self.length = forest.length
        self.leaf_start = forest.leaf_start
        self.leaf_taxon = forest.leaf_taxon
        self.leaf_parent = forest.leaf_parent
        self.leaf_length = forest.leaf_length
        self.count, self.taxa = len(forest), forest.taxon_count
        self.most_taxa = forest.most_taxa

    cdef Py_ssize_t pairs_in(self, const int64_t[:, ::1] strips) except -1:
        """Count the pairs in some strips, and check that all their trees exist.

        A strip is three numbers: a tree, the first tree that it is paired with, and the end of those trees.
        """
        cdef Py_ssize_t strip, row, first, end, pairs = 0
        if strips.shape[1] != 3:
            raise ValueError("a strip of pairs is three numbers")
        for strip in range(strips.shape[0]):
            row, first, end = strips[strip, 0], strips[strip, 1], strips[strip, 2]
            if not (0 <= row < self.count and 0 <= first <= end <= self.count):
                raise IndexError("a strip of pairs lies outside the forest")
            pairs += end - first
        return pairs


cdef TreeView view_of(tree) except *:
    """Return pointers into the arrays of a tree in normal form, which the caller must keep alive."""
    cdef TreeView view = raw_view_of(tree)
    cdef const int[::1] size = tree.size
    view.size = <int*>&size[0]
    return view


cdef TreeView raw_view_of(tree) except *:
    """Return pointers into the arrays of a tree without sizes, which the caller must keep alive."""
    cdef const int[::1] parent = tree.parent, leaf_parent = tree.leaf_parent
    cdef const double[::1] length = tree.length, leaf_length = tree.leaf_length
    return TreeView(
        parent.shape[0],
        leaf_parent.shape[0],
        <int*>&parent[0],
        NULL,
        <double*>&length[0],
        <int*>&leaf_parent[0],
        <double*>&leaf_length[0],
    )


cdef object arrays_of(const TreeView* tree):
    """Copy a tree in normal form into a TreeArrays, whose arrays are read-only."""
    # All is copied before NumPy is called, so that no other thread can change a workspace in between.
    cdef bytes parent = (<const char*>tree.parent)[:tree.nodes * sizeof(int)]
    cdef bytes size = (<const char*>tree.size)[:tree.nodes * sizeof(int)]
    cdef bytes length = (<const char*>tree.length)[:tree.nodes * sizeof(double)]
    cdef bytes leaf_parent = (<const char*>tree.leaf_parent)[:tree.taxa * sizeof(int)]
    cdef bytes leaf_length = (<const char*>tree.leaf_length)[:tree.taxa * sizeof(double)]
    return TreeArrays(
        from_buffer(parent, INTS),
        from_buffer(size, INTS),
        from_buffer(length, FLOATS),
        from_buffer(leaf_parent, INTS),
        from_buffer(leaf_length, FLOATS),
    )
