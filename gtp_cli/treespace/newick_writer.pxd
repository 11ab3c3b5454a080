# What other compiled modules may use of newick_writer.pyx.

cimport cython

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.text.buffer cimport Labels, TextBuffer


@cython.final
cdef class NewickWriter(Scratch):
    cdef Labels names
    cdef const int* name_of_leaf  # or NULL, if the leaves have the names in their own order
    cdef Labels node_labels  # or None
    # Interior nodes keep their numbers here, and the leaves are numbered after them.
    cdef int* first_child
    cdef int* last_child
    cdef int* next_sibling  # 0 after the last

    cdef int write(self, const TreeView* tree, TextBuffer out) except -1 nogil
    cdef void link_children(self, const TreeView* tree) noexcept nogil
