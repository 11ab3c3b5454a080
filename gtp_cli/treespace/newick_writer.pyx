"""Writes a tree in normal form as Newick, with the children of each node in the order of their first taxa."""

cimport cython
from libc.string cimport memset

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.forest.view cimport view_of
from gtp_cli.text.buffer cimport Labels, TextBuffer


def write_newick(tree, Labels names, Labels node_labels):
    cdef TreeView view = view_of(tree)
    if names.count != view.taxa or (node_labels is not None and node_labels.count != view.nodes):
        raise ValueError("the names or the labels are not those of this tree")
    cdef NewickWriter writer = NewickWriter(view.taxa, names)
    cdef TextBuffer out = TextBuffer(64 * view.taxa)
    writer.node_labels = node_labels
    writer.write(&view, out)
    return out.take()


@cython.final
cdef class NewickWriter(Scratch):
    """The workspace for trees of up to `taxa` taxa. Their `names` must have any quotes already."""

    def __cinit__(self, int taxa, Labels names):
        self.names = names
        self.first_child, self.last_child = self.ints(taxa), self.ints(taxa)
        self.next_sibling = self.ints(2 * taxa)

    cdef int write(self, const TreeView* tree, TextBuffer out) except -1 nogil:
        """Append the tree, with its semicolon and no line end."""
        cdef int leaf, parent, node = 0
        self.link_children(tree)
        while True:
            while node < tree.nodes:
                out.text("(")
                node = self.first_child[node]
            leaf = node - tree.nodes
            out.label("", self.names, leaf if self.name_of_leaf == NULL else self.name_of_leaf[leaf])
            out.shortest(":", tree.leaf_length[leaf])
            parent = tree.leaf_parent[leaf]
            while not self.next_sibling[node]:
                if parent == 0:
                    return out.text(");")
                node, parent = parent, tree.parent[parent]
                out.text(")")
                if self.node_labels is not None:
                    out.label("", self.node_labels, node)
                out.shortest(":", tree.length[node])
            out.text(",")
            node = self.next_sibling[node]

    cdef void link_children(self, const TreeView* tree) noexcept nogil:
        """Link the children of each node, by a climb from each taxon to a node that was met before."""
        cdef int taxon, child, node
        memset(self.first_child, 0, tree.nodes * sizeof(int))
        memset(self.next_sibling, 0, (tree.nodes + tree.taxa) * sizeof(int))
        for taxon in range(tree.taxa):
            child, node = tree.nodes + taxon, tree.leaf_parent[taxon]
            while child and not self.first_child[node]:
                self.first_child[node] = self.last_child[node] = child
                child, node = node, tree.parent[node]
            if child:
                self.next_sibling[self.last_child[node]] = child
                self.last_child[node] = child
