# cython: binding=False, always_allow_keywords=False
"""Adapters for DendroPy's Newick reader: light objects in place of its own nodes, trees and tokenizer.

They lean on how that reader works inside, down to two private names. A seeded test holds them
to what the public `dendropy.Tree.get` reads, so a change in DendroPy cannot pass unseen.
"""

import numpy as np

cimport cython
from libc.math cimport NAN


@cython.final
cdef class Builder:
    """Stands in for dendropy.Tree, and writes the nodes of one tree after another into flat arrays."""

    cdef int[::1] parent, label
    cdef double[::1] length
    cdef Py_ssize_t used
    cdef list start
    cdef dict words
    cdef Py_ssize_t first
    cdef public object seed_node, is_rooted

    def __cinit__(self, Py_ssize_t most_nodes):
        self.parent, self.label = np.empty(most_nodes, np.int32), np.empty(most_nodes, np.int32)
        self.length = np.empty(most_nodes)
        self.start, self.words = [0], {"": 0}

    def add(self, reader, list tokens, list labels):
        cdef Py_ssize_t node, leaf = 0
        self.first = self.used = self.start[len(self.start) - 1]
        self.seed_node = self.node_factory()
        try:
            # Taxa are matched by name later on, so the reader is given no namespace.
            reader._parse_tree_statement(Tokenizer(tokens), self, None)
        finally:
            self.seed_node = None
        for node in range(self.first, self.used):
            if self.label[node]:
                if leaf == len(labels):
                    raise ValueError("DendroPy has found more leaves than there are labels")
                self.label[node] = self.words.setdefault(labels[leaf], len(self.words))
                leaf += 1
        self.start.append(self.used)

    def __call__(self):
        return self

    def node_factory(self):
        if self.used == self.parent.shape[0]:
            raise IndexError("no room is left for nodes")
        cdef Node node = Node.__new__(Node)
        node.owner, node.index = self, self.used
        self.parent[self.used], self.label[self.used], self.length[self.used] = 0, True, NAN
        self.used += 1
        return node

    def arrays(self):
        end = self.start[len(self.start) - 1]
        parent, label = np.asarray(self.parent[:end]), np.asarray(self.label[:end])
        length = np.asarray(self.length[:end])
        return np.array(self.start, np.int64), parent, length, label, list(self.words)


@cython.final
@cython.no_gc
cdef class Node:
    """Stands in for dendropy.Node, which is several times slower and takes O(n²) for n children."""

    cdef Builder owner
    cdef Py_ssize_t index
    cdef public object label
    cdef readonly bint _child_nodes  # DendroPy asks only whether there are any

    @property
    def edge(self):
        return self

    @property
    def length(self):
        return self.owner.length[self.index]

    @length.setter
    def length(self, double length):
        self.owner.length[self.index] = length

    def add_child(self, Node child not None):
        self.owner.parent[child.index] = self.index - self.owner.first
        # Until `add` gives them their labels, the leaves have 1 and interior nodes 0.
        self.owner.label[self.index] = 0
        self._child_nodes = True


@cython.final
cdef class Tokenizer:
    """Stands in for DendroPy's tokenizer, which reads a character at a time. These tokens are cut already."""

    cdef object tokens
    cdef readonly object current_token, token_line_num, token_column_num, src

    def __cinit__(self, list tokens):
        self.tokens = iter(tokens)
        self.current_token = next(self.tokens)

    def next_token(self):
        self.current_token = next(self.tokens, None)
        return self.current_token

    def require_next_token(self):
        self.current_token = next(self.tokens, None)
        return self.current_token

    def is_eof(self):
        return self.current_token is None

    def pull_captured_comments(self):
        return None

    def clear_captured_comments(self):
        return None
