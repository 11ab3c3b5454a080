# Which of 64 clades conflict with each edge of a tree, in one pass up that tree and one down.
# Clades e and f conflict when f lies above some tips of e, not above all of them, and above a tip outside e.

from gtp_cli.kernel.forest.layout cimport Word


# Over the tips below a node: which of the clades lie above...
cdef struct Crossing:
    Word some  # ...at least one of them,
    Word two_children  # ...tips of two different children,
    Word not_all  # ...not all of them,
    Word outside  # ...and a tip elsewhere in the subproblem.


cdef inline void add_child(Crossing* parent, Word some, Word not_all) noexcept nogil:
    parent.two_children |= parent.some & some
    parent.some |= some
    parent.not_all |= not_all


cdef inline Word conflicts_of(Crossing* child, const Crossing* parent) noexcept nogil:
    """Return the clades that conflict with a child's edge. Parents must be visited before their children."""
    child.outside = parent.outside | parent.two_children | (parent.some & ~child.some)
    return child.some & child.not_all & child.outside
