# What other compiled modules may use of small_support.pyx.

from gtp_cli.kernel.extension.problem cimport Subproblem, SupportTotals
from gtp_cli.kernel.extension.small_flow cimport SmallFlow


cdef void refine_small(const Subproblem* problem, SmallFlow* flow, SupportTotals* totals) noexcept nogil
