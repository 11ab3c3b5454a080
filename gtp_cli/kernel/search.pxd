from gtp_cli.kernel.rows cimport Row


cdef int search(Row row, Py_ssize_t first, Py_ssize_t end, int count, double* room, double* values) except -1 nogil
