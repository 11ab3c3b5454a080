# Lets Ctrl-C, or the thread that shares out the work, end a long loop that runs without the GIL.

from cpython.exc cimport PyErr_CheckSignals
from cpython.object cimport PyObject

cdef enum:
    WORK_BETWEEN_CHECKS = 5_000_000  # word operations, which take some milliseconds


cdef struct Interrupts:
    PyObject* stop  # a threading.Event or None, which the struct's owner must keep alive
    long long work  # since the last check


cdef inline int spend(Interrupts* interrupts, long long work) except -1 nogil:
    """Count the work that has been done, and check for an interruption every few milliseconds.

    This raises the exception of a pending signal, or InterruptedError if `stop` has been set.
    """
    interrupts.work += work
    if interrupts.work > WORK_BETWEEN_CHECKS:
        interrupts.work = 0
        with gil:
            PyErr_CheckSignals()
            if <object>interrupts.stop is not None and (<object>interrupts.stop).is_set():
                raise InterruptedError
    return 0
