"""Restricts any tree to some of its taxa and puts it in the normal form of arrays.py, in O(n)."""

cimport cython
from libc.math cimport sqrt
from libc.string cimport memset

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.scratch cimport Scratch


@cython.final
cdef class Restriction(Scratch):
    def __cinit__(self, int nodes, int taxa):
        self.tree = self.new_tree(nodes, taxa)
        self.merged = self.new_tree(nodes, taxa)
        self.below = self.ints(nodes)
        self.above = self.ints(nodes)
        self.length = self.doubles(nodes)
        self.order = self.ints(nodes)
        self.home = self.ints(nodes)
        self.place = self.ints(nodes)
        self.next_of_size = self.ints(taxa)

    cdef TreeView new_tree(self, int nodes, int taxa) except *:
        return TreeView(
            0, 0, self.ints(nodes), self.ints(nodes), self.doubles(nodes), self.ints(taxa), self.doubles(taxa)
        )

    cdef void restrict(self, const TreeView* source, const int* kept, int taxa, bint rooted) noexcept nogil:
        """Store in `tree` the normal form of the source tree on the kept taxa.

        Taxon t of the result is taxon kept[t] of the source. The source's nodes may be in any order in which
        parents come first.
        """
        self.merged.taxa = self.tree.taxa = taxa
        self.orient(source, kept, taxa, rooted)
        self.merge_chains(source, kept, rooted)
        self.renumber()

    cdef void orient(self, const TreeView* source, const int* kept, int taxa, bint rooted) noexcept nogil:
        """Count the kept taxa below each node, and hang an unrooted tree from its first taxon's node."""
        cdef int node, taxon, child, below_child, below_node, ordered = 0
        memset(self.below, 0, source.nodes * sizeof(int))
        memset(self.place, 0, source.nodes * sizeof(int))
        for taxon in range(taxa):
            self.below[source.leaf_parent[kept[taxon]]] += 1
        for node in range(source.nodes - 1, 0, -1):
            self.below[source.parent[node]] += self.below[node]
            self.above[node] = source.parent[node]
            self.length[node] = source.length[node]

        node = child = 0 if rooted else source.leaf_parent[kept[0]]
        below_child = 0
        while True:
            below_node = self.below[node]
            self.below[node] = taxa - below_child
            self.above[node] = child
            self.length[node] = source.length[child]
            self.place[node] = 1
            self.order[ordered] = node
            ordered += 1
            if node == 0:
                break
            child, below_child, node = node, below_node, source.parent[node]
        for node in range(source.nodes):
            self.order[ordered] = node
            ordered += 1 - self.place[node]

    cdef void merge_chains(self, const TreeView* source, const int* kept, bint rooted) noexcept nogil:
        """Merge the edges that induce the same split of the kept taxa into one, and sum their lengths."""
        cdef TreeView* merged = &self.merged
        cdef int i, node, above, size, taxon
        cdef double above_root = 0
        merged.nodes = 1
        self.home[self.order[0]] = 0
        self.length[self.order[0]] = 0
        for i in range(1, source.nodes):
            node = self.order[i]
            above, size = self.above[node], self.below[node]
            self.home[node] = self.home[above]
            if size >= merged.taxa - (not rooted):
                above_root += self.length[node]
                self.length[node] = 0
            elif size <= 1:
                # This length is carried down to the leaf edge.
                self.length[node] += self.length[above]
            else:
                if size != self.below[above]:
                    self.home[node] = merged.nodes
                    merged.parent[merged.nodes] = self.home[above]
                    merged.size[merged.nodes] = size
                    merged.length[merged.nodes] = 0
                    merged.nodes += 1
                merged.length[self.home[node]] += self.length[node]
                self.length[node] = 0
        for taxon in range(merged.taxa):
            node = source.leaf_parent[kept[taxon]]
            merged.leaf_parent[taxon] = self.home[node]
            self.tree.leaf_length[taxon] = source.leaf_length[kept[taxon]] + self.length[node]
        if not rooted:
            self.tree.leaf_length[0] += above_root

    cdef void renumber(self) noexcept nogil:
        """Contract the edges of length 0 and sort the rest by falling size, then by first taxon."""
        cdef TreeView* merged = &self.merged
        cdef TreeView* tree = &self.tree
        cdef int node, size, count, taxon, place
        memset(self.next_of_size, 0, (tree.taxa + 1) * sizeof(int))
        self.home[0] = 0
        for node in range(1, merged.nodes):
            merged.parent[node] = self.home[merged.parent[node]]
            self.home[node] = merged.parent[node] if merged.length[node] == 0 else node
            self.next_of_size[merged.size[node]] += merged.length[node] != 0
        tree.nodes = 1
        for size in range(tree.taxa, 1, -1):
            count = self.next_of_size[size]
            self.next_of_size[size] = tree.nodes
            tree.nodes += count

        memset(self.place, 0, merged.nodes * sizeof(int))
        for taxon in range(tree.taxa):
            node = self.home[merged.leaf_parent[taxon]]
            while node != 0 and self.place[node] == 0:
                self.place[node] = self.next_of_size[merged.size[node]]
                self.next_of_size[merged.size[node]] += 1
                node = merged.parent[node]
            tree.leaf_parent[taxon] = self.place[self.home[merged.leaf_parent[taxon]]]
        for node in range(1, merged.nodes):
            place = self.place[node]
            tree.parent[place] = self.place[merged.parent[node]]
            tree.size[place] = merged.size[node]
            tree.length[place] = merged.length[node]
        # Contracted nodes wrote to place 0, so the root comes last.
        tree.parent[0], tree.size[0], tree.length[0] = 0, tree.taxa, 0


cdef void rescale(TreeView* tree, double only_length, bint to_norm_1, bint leaf_edges) noexcept nogil:
    """Give a restricted tree the lengths by which it is compared.

    If `only_length` is 0, the tree keeps its own lengths before it is scaled.
    """
    if only_length:
        equalize(tree, only_length)
    if not leaf_edges:
        memset(tree.leaf_length, 0, tree.taxa * sizeof(double))
    if to_norm_1:
        normalize(tree, leaf_edges)


cdef void normalize(TreeView* tree, bint leaf_edges) noexcept nogil:
    """Scale the compared edges to norm 1, unless they are all 0."""
    cdef double norm = 0
    cdef int node, taxon
    for node in range(1, tree.nodes):
        norm += tree.length[node] * tree.length[node]
    if leaf_edges:
        for taxon in range(tree.taxa):
            norm += tree.leaf_length[taxon] * tree.leaf_length[taxon]
    if norm == 0:
        return
    norm = sqrt(norm)
    for node in range(1, tree.nodes):
        tree.length[node] /= norm
    for taxon in range(tree.taxa):
        tree.leaf_length[taxon] /= norm


cdef void equalize(TreeView* tree, double length) noexcept nogil:
    """Give every edge this length."""
    cdef int node, taxon
    for node in range(1, tree.nodes):
        tree.length[node] = length
    for taxon in range(tree.taxa):
        tree.leaf_length[taxon] = length
