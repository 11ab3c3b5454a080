"""Prunes a tree in one pass from the leaves up. Pairwise pruning does this twice for each pair.

Unlike restriction.pyx, this module needs a tree in normal form, and its result has no order except that
parents come first. It exists for speed. With restriction.pyx, a geodesic matrix of patchy genes on 100 taxa
takes 1.4 times as long, and a Robinson-Foulds matrix takes 2.4 times as long.
"""

cimport cython
from libc.string cimport memset

from gtp_cli.kernel.forest.layout cimport TreeView, Word
from gtp_cli.kernel.forest.scratch cimport Scratch

# Each child that remains adds one word to its parent's, so that one addition keeps three sums:
#
#     bit 63         40 39         20 19          0
#        |    EDGE     |    TAXA     |  CHILDREN   |
#        | its number  | the kept    | 1           |   what a child adds
#        | in `edges`  | taxa below  |             |
#
# If CHILDREN is 1, the node goes and its word passes up as it is, with the number of its child's edge. If it
# is more, the sum in EDGE means nothing, and `pass_up` gives the node a new edge and counts it as one child.
cdef enum:
    FIELD = (1 << 20) - 1
    TAXA = 20
    EDGE = 40


@cython.final
cdef class Pruning(Scratch):
    def __cinit__(self, int taxa):
        self.below = <Word*>self.take(taxa, sizeof(Word))
        self.edges = <Edge*>self.take(2 * taxa, sizeof(Edge))
        self.path = self.ints(taxa)
        self.tree = TreeView(
            0, 0, self.ints(taxa), self.ints(taxa), self.doubles(taxa), self.ints(taxa), self.doubles(taxa)
        )

    cdef TreeView prune(self, const TreeView* source, const int* kept, int taxa, bint rooted) noexcept nogil:
        """Return the tree on the kept taxa alone, in which taxon t is taxon kept[t] of the source.

        An unrooted result hangs from the first kept taxon. The result is valid only until the next call.
        """
        cdef TreeView old = source[0], tree = self.tree
        cdef Word* below = self.below
        cdef Edge* edges = self.edges
        cdef Edge* leaves = edges + taxa + 1
        cdef Edge edge
        cdef Word own, following
        cdef int* path = self.path
        cdef Py_ssize_t i, node, root, depth = 0, end = old.nodes, new_edge = taxa
        memset(below, 0, old.nodes * sizeof(Word))
        memset(edges, 0, (taxa + 1) * sizeof(Edge))
        for i in range(not rooted, taxa):
            node = old.leaf_parent[kept[i]]
            leaves[i] = Edge(old.leaf_length[kept[i]], node, 1)
            below[node] += <Word>(taxa + 1 + i) << EDGE | 1 << TAXA | 1

        # The way from the new root to the old one is turned round, and so comes last.
        path[0] = 0 if rooted else old.leaf_parent[kept[0]]
        while True:
            following = below[max(end - 1, 0)]
            for node in range(end - 1, path[depth], -1):
                # The next node is read before this one is stored, so that it need not wait for that.
                own, following = following, below[node - 1]
                own = pass_up(below, edges, own, node, old.parent[node], old.length[node], &new_edge)
                following += either(old.parent[node] == node - 1, own, 0)
            end = path[depth]
            if end == 0:
                break
            depth += 1
            path[depth] = old.parent[end]
        for i in range(depth, 0, -1):
            pass_up(below, edges, below[path[i]], path[i], path[i - 1], old.length[path[i - 1]], &new_edge)
        pass_up(below, edges, below[path[0]], path[0], old.nodes, old.leaf_length[kept[0]], &new_edge)

        # The last edge to be made is that above the root, which in an unrooted tree is the first leaf's.
        root, tree.nodes, tree.taxa = new_edge + 1, taxa - new_edge, taxa
        tree.size[0], tree.leaf_parent[0], tree.leaf_length[0] = taxa, 0, edges[root].length
        for i in range(not rooted, taxa):
            tree.leaf_parent[i] = (below[leaves[i].above] >> EDGE) - root
            tree.leaf_length[i] = leaves[i].length
        for i in range(1, tree.nodes):
            edge = edges[root + i]
            tree.parent[i] = (below[edge.above] >> EDGE) - root
            tree.size[i], tree.length[i] = edge.taxa, edge.length
        return tree


cdef inline Word pass_up(
    Word* below, Edge* edges, Word own, Py_ssize_t node, Py_ssize_t above, double length, Py_ssize_t* new_edge
) noexcept nogil:
    """Pass a node's word up to the node `above`, and return that word.

    A node that still branches gets a new edge. Otherwise its length is added to the edge of its one child.
    """
    cdef Word branches = has_several_children(own)
    cdef Word as_one_child = <Word>new_edge[0] << EDGE | taxa_in(own) << TAXA | 1
    own = either(branches, as_one_child, own)
    below[node] = own
    below[above] += own
    edges[own >> EDGE] = Edge(edges[own >> EDGE].length + length, above, taxa_in(own))
    new_edge[0] -= branches
    return own


cdef inline bint has_several_children(Word word) noexcept nogil:
    """Return whether the count of children in a node's word is two or more.

    That is the case if any bit of the count above its lowest bit is set.
    """
    return (word & FIELD & ~1) != 0


cdef inline Word taxa_in(Word word) noexcept nogil:
    return word >> TAXA & FIELD


cdef inline Word either(Word is_first, Word first, Word second) noexcept nogil:
    """Choose between two words by a mask and not by a branch, since which nodes remain cannot be predicted.
    """
    return second ^ ((first ^ second) & -is_first)
