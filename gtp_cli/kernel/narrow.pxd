from gtp_cli.kernel.dense_flow cimport DenseFlow
from gtp_cli.kernel.layout cimport Subproblem, Tally


cdef void refine_narrow(const Subproblem* problem, DenseFlow* flow, Tally* tally) noexcept nogil
