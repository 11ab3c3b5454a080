"""Light objects for DendroPy's Newick reader to fill, in place of its own nodes, trees and tokenizer.

They lean on how that reader works inside, down to two private names. A seeded test holds them to what the
public `dendropy.Tree.get` reads, so a change in DendroPy cannot pass unseen. They are compiled because the
reader calls them about ten times for each node.
"""

import numpy as np

cimport cython
from libc.math cimport NAN


@cython.final
cdef class Node:
    """Stands in for dendropy.Node and its edge. That is many times slower, and takes O(n²) for n children."""

    cdef int index
    cdef int parent
    cdef public double length
    cdef public str label
    cdef public bint _child_nodes  # DendroPy asks only whether there are any

    @property
    def edge(self):
        return self

    def add_child(self, Node child):
        child.parent = self.index
        self._child_nodes = True


@cython.final
cdef class Tree:
    """Stands in for dendropy.Tree, and keeps the nodes in the order they are made: parents first."""

    cdef list nodes
    cdef public Node seed_node
    cdef public object is_rooted

    def __cinit__(self):
        self.nodes = []
        self.seed_node = self.node_factory()

    cpdef Node node_factory(self):
        cdef Node node = Node.__new__(Node)
        node.index, node.length = len(self.nodes), NAN
        self.nodes.append(node)
        return node


@cython.final
cdef class Tokenizer:
    """Stands in for DendroPy's, which reads a character at a time. These tokens are cut already."""

    cdef object tokens
    cdef readonly object current_token, token_line_num, token_column_num, src

    def __cinit__(self, tokens):
        self.tokens = iter(tokens)
        self.next_token()

    cpdef next_token(self):
        self.current_token = next(self.tokens, None)
        return self.current_token

    def require_next_token(self):
        return self.next_token()

    def is_eof(self):
        return self.current_token is None

    def pull_captured_comments(self):
        """There are none."""

    def clear_captured_comments(self):
        """There are none."""


def parse(reader, tokens):
    # Taxa are matched by name in checks/taxa.py, so the reader is given no namespace.
    cdef Tree tree = reader._parse_tree_statement(Tokenizer(tokens), Tree, None)
    cdef Node node
    cdef Py_ssize_t count = len(tree.nodes), leaves = 0
    parents, lengths, leaf_nodes = np.empty(count, np.int32), np.empty(count), np.empty(count, np.int32)
    cdef int[::1] parent = parents, leaf = leaf_nodes
    cdef double[::1] length = lengths
    for node in tree.nodes:
        parent[node.index], length[node.index], leaf[leaves] = node.parent, node.length, node.index
        leaves += not node._child_nodes
    return parents, lengths, leaf_nodes[:leaves].copy()
