"""Finds subtrees that both trees have, and whose other places in the second account for every conflict.

Each subproblem is solved alone. Its *tips* are the taxa and the common edges that hang from it, and all that
lies above it. A subproblem is named after its top node in the first tree.
"""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memset

from gtp_cli.kernel.extension.edge_sets cimport count_of_one, lowest_of_one
from gtp_cli.kernel.extension.problem cimport Subproblem
from gtp_cli.kernel.forest.layout cimport TreeView, Word, parent_of
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.pair.common_edges cimport CommonEdges
from gtp_cli.kernel.pair.local_trees cimport LocalTree, LocalTrees
from gtp_cli.kernel.pair.subproblems cimport Subproblems
from gtp_cli.kernel.route.conflict_cover cimport Conflict, ConflictCover, add_member
from gtp_cli.kernel.route.route cimport Route, Swap
from gtp_cli.kernel.route.sorting cimport Keyed, sort_by_key
from gtp_cli.kernel.route.taxon_sets cimport size_of

cdef enum:
    # No moves are sought in a subproblem with more conflicting pairs of edges than this. It takes unrelated
    # trees of about 1,000 taxa to have so many, and between those nearly every taxon moves.
    MOST_CONFLICTS = 100000
    NO_CHILD = ~0  # what lies above the root, which is no taxon at all


@cython.final
cdef class MoveFinder(Scratch):
    """The workspace in which the moves between trees of up to `taxa` taxa are found."""

    def __cinit__(self, int taxa, stop):
        self.edges, self.subproblems = CommonEdges(taxa), Subproblems(taxa)
        self.local, self.cover = LocalTrees(taxa), ConflictCover(taxa, stop)
        self.moves = <Move*>self.take(taxa, sizeof(Move))
        self.by_weight, self.weight = <Keyed*>self.take(taxa, sizeof(Keyed)), self.doubles(taxa)
        self.largest_a = <LargestChildren*>self.take(taxa, sizeof(LargestChildren))
        self.largest_b = <LargestChildren*>self.take(taxa, sizeof(LargestChildren))

    cdef bint find(self, Route route, bint rooted) except -1 nogil:
        """List the route's moves, or return False if its trees differ too much for a list to help.

        The moves of the subproblems that add most to the distance come first.
        """
        cdef Move* move
        cdef int i, j, tip
        self.count = 0
        if not route.swap_count:
            return True
        self.edges.index(&route.a)
        self.edges.match(&route.a, &route.b)
        self.subproblems.cut(&route.a, &route.b, self.edges)
        for i in range(self.subproblems.count):
            if conflicts_in(self.subproblems.under(self.subproblems.roots[i], False)) > MOST_CONFLICTS:
                return False
        self.order_subproblems(route)
        self.local.divide(&route.a, &route.b, self.edges)
        find_largest_children(&route.a, self.largest_a)
        find_largest_children(&route.b, self.largest_b)
        for i in range(self.subproblems.count):
            self.local.load(self.by_weight[i].item)
            self.pose_problem(route, self.by_weight[i].item, rooted)
            self.cover.solve()
            for j in range(self.cover.removed_count):
                tip, move = self.cover.removed[j], &self.moves[self.count]
                move.in_a = place_of(subtree_of(&self.local.a, tip), &route.a, self.largest_a, rooted)
                move.in_b = place_of(subtree_of(&self.local.b, tip), &route.b, self.largest_b, rooted)
                self.count += 1
        return True

    cdef void order_subproblems(self, Route route) noexcept nogil:
        """Sort the subproblems by what their swaps add to the squared distance, the most first."""
        cdef const Swap* swap
        cdef double stretch, length
        cdef int i, j, node
        memset(self.weight, 0, route.a.nodes * sizeof(double))
        for i in range(route.swap_count):
            # A swap may have edges in several subproblems. Its square is shared out by the dropped ones.
            swap = &route.swaps[i]
            stretch = 1 + swap.added.norm / swap.dropped.norm
            for j in range(swap.dropped.count):
                node = swap.dropped.nodes[j]
                length = stretch * route.a.length[node]
                self.weight[self.subproblems.a.top[node]] += length * length
        for i in range(self.subproblems.count):
            self.by_weight[i] = Keyed(-self.weight[self.subproblems.roots[i]], self.subproblems.roots[i])
        sort_by_key(self.by_weight, self.subproblems.count)

    cdef int pose_problem(self, Route route, int top, bint rooted) except -1 nogil:
        """Give the cover the subproblem that is loaded: its tips, those below each edge, and the conflicts.

        The cover numbers the edges of tree a by their slots, and those of tree b after them.
        """
        cdef Subproblem problem = self.subproblems.under(top, False)
        cdef bint has_tip_above = rooted or top != 0
        cdef int tip, tips = self.local.a.tips
        self.cover.start(tips + has_tip_above, problem.count_a + problem.count_b, conflicts_in(problem))
        self.cover.last_tip_is_root = rooted
        for tip in range(self.cover.tips):
            self.cover.taxa_of_tip[tip] = size_of(&route.a, subtree_of(&self.local.a, tip))
        list_tips_below(self.cover, 0, &self.local.a, self.subproblems.a.slot)
        list_tips_below(self.cover, problem.count_a, &self.local.b, self.subproblems.b.slot)
        list_conflicts(problem, self.cover)
        return 0


cdef inline int subtree_of(const LocalTree* tree, int tip) noexcept nogil:
    """Return the subtree that a tip of the cover stands for. The last is all that lies above the top."""
    return tree.original[tree.nodes + tip] if tip < tree.tips else ~tree.original[0]


cdef void list_tips_below(
    ConflictCover cover, int first_edge, const LocalTree* tree, const int* slot
) noexcept nogil:
    """Fill in the cover's sets of tips for the edges of one tree, from the tips up."""
    cdef Word* above
    cdef int member, word
    for member in range(tree.nodes + tree.tips - 1, 0, -1):
        if tree.parent[member]:
            above = cover.tips_below(first_edge + slot[tree.original[tree.parent[member]]])
            if member >= tree.nodes:
                add_member(above, member - tree.nodes)
            else:
                for word in range(cover.words):
                    above[word] |= cover.tips_below(first_edge + slot[tree.original[member]])[word]


cdef int64_t conflicts_in(Subproblem problem) noexcept nogil:
    cdef int64_t word, count = 0
    for word in range(<int64_t>problem.count_a * problem.words):
        count += count_of_one(problem.rows[word])
    return count


cdef void list_conflicts(Subproblem problem, ConflictCover cover) noexcept nogil:
    """Copy a subproblem's incompatibility graph into the cover's list of conflicts."""
    cdef Word opponents
    cdef int edge, word
    for edge in range(problem.count_a):
        for word in range(problem.words):
            opponents = problem.rows[<size_t>edge * problem.words + word]
            while opponents:
                cover.conflicts[cover.conflict_count] = Conflict(
                    edge, problem.count_a + 64 * word + lowest_of_one(opponents)
                )
                cover.conflict_count += 1
                opponents &= opponents - 1


cdef void find_largest_children(const TreeView* tree, LargestChildren* largest) noexcept nogil:
    """Find the two largest children of each node. Nodes come by falling size, and the leaves after them."""
    cdef LargestChildren* own
    cdef int child
    for child in range(tree.nodes):
        largest[child] = LargestChildren(NO_CHILD, NO_CHILD)
    for child in range(tree.nodes + tree.taxa - 1, 0, -1):
        own = &largest[parent_of(tree, child)]
        own.first, own.second = child, own.first


cdef Place place_of(
    int subtree, const TreeView* tree, const LargestChildren* largest, bint rooted
) noexcept nogil:
    """Find a subtree's sister group: what else hangs from its node, less the way to the root.

    In an unrooted tree, the largest of the other subtrees at that node stands in for the root.
    """
    if subtree < 0:
        return Place(subtree, ~largest[~subtree].first)
    cdef int node = parent_of(tree, subtree)
    cdef int other = largest[node].second if largest[node].first == subtree else largest[node].first
    return Place(subtree, node if rooted or size_of(tree, ~node) >= size_of(tree, other) else ~other)
