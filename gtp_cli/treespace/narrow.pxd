from gtp_cli.treespace.dense_flow cimport DenseFlow
from gtp_cli.treespace.layout cimport Subproblem, Tally


cdef void refine_narrow(const Subproblem* problem, DenseFlow* flow, Tally* tally) noexcept nogil
