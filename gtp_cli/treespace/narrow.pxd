from gtp_cli.treespace.layout cimport Subproblem, Tally


cdef enum:
    NARROW = 128  # the most edges on a side


cdef struct NarrowFlow:
    double supply[NARROW]  # what an edge of A has still to send
    double room[NARROW]  # what an edge of B can still take
    int sender[NARROW]  # the search tree: who reached an edge of B,
    int receiver[NARROW]  # and through which edge of B an edge of A was reached
    double amount[NARROW * NARROW]  # valid only where the bit in `senders` is set


cdef void refine_narrow(const Subproblem* problem, NarrowFlow* flow, Tally* tally) noexcept nogil
