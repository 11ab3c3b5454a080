"""Finds moves: subtrees that both trees have, and whose changes of place account for every conflict.

Each subproblem is solved alone. Its *tips* are the taxa and the common edges that hang from it, and the rest
of the tree above it. A subproblem is named after its top node in the first tree.
"""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from gtp_cli.kernel.extension.edge_sets cimport count_of_one, lowest_of_one
from gtp_cli.kernel.extension.problem cimport Subproblem
from gtp_cli.kernel.forest.layout cimport TreeView, Word, parent_of
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.pair.common_edges cimport CommonEdges
from gtp_cli.kernel.pair.local_trees cimport LocalTree, LocalTrees
from gtp_cli.kernel.pair.subproblems cimport Subproblems
from gtp_cli.kernel.geodesic.conflict_cover cimport Conflict, ConflictCover, add_member
from gtp_cli.kernel.geodesic.swaps cimport FullGeodesic
from gtp_cli.kernel.geodesic.sorting cimport Keyed, sort_by_key
from gtp_cli.kernel.geodesic.taxon_sets cimport size_of

cdef enum:
    # No moves are sought in a subproblem with more conflicting pairs of edges than this. It takes unrelated
    # trees of about 1,000 taxa to have so many, and between those nearly every taxon moves.
    MOST_CONFLICTS = 100000
    NO_CHILD = ~0  # what lies above the root, which is no taxon at all


@cython.final
cdef class MoveFinder(Scratch):
    """The workspace in which the moves between trees of up to `taxa` taxa are found."""

    def __cinit__(self, int taxa, stop):
        self.edges, self.subproblems = CommonEdges(taxa), Subproblems(taxa, stop)
        self.local, self.cover = LocalTrees(taxa), ConflictCover(taxa, stop)
        self.moves = <Move*>self.take(taxa, sizeof(Move))
        self.by_part, self.taxa_left = <Keyed*>self.take(taxa, sizeof(Keyed)), self.ints(2 * taxa)
        self.largest_a = <LargestChildren*>self.take(taxa, sizeof(LargestChildren))
        self.largest_b = <LargestChildren*>self.take(taxa, sizeof(LargestChildren))

    cdef bint find(self, FullGeodesic geodesic, const double* parts, bint rooted) except -1 nogil:
        """List the geodesic's moves, or return False if its trees differ too much for a list to help.

        `parts` has each edge's part of the squared distance, as `divide_among_edges` writes them.
        """
        cdef int i
        self.count = 0
        if not geodesic.swap_count:
            return True
        self.edges.index(&geodesic.a)
        self.edges.match(&geodesic.a, &geodesic.b)
        self.subproblems.cut(&geodesic.a, &geodesic.b, self.edges)
        for i in range(self.subproblems.count):
            if conflicts_in(self.subproblems.under(self.subproblems.roots[i], False)) > MOST_CONFLICTS:
                return False
        self.local.divide(&geodesic.a, &geodesic.b, self.edges)
        find_largest_children(&geodesic.a, self.largest_a)
        find_largest_children(&geodesic.b, self.largest_b)
        for i in range(self.subproblems.count):
            self.local.load(self.subproblems.roots[i])
            self.pose_problem(geodesic, self.subproblems.roots[i], parts, rooted)
            self.cover.solve()
            self.cover.divide_parts()
            self.add_moves(geodesic, rooted)
        # Equal parts keep their order, so the moves of each subproblem stay in the order of their landings.
        for i in range(self.count):
            self.by_part[i] = Keyed(-self.moves[i].part, i)
        sort_by_key(self.by_part, self.count)
        return True

    cdef void add_moves(self, FullGeodesic geodesic, bint rooted) noexcept nogil:
        """Append a move for each tip that the cover has removed, the one with the largest part first."""
        cdef const LocalTree* local_b = &self.local.b
        cdef Move* move
        cdef int i, tip, count = self.cover.removed_count, taxa_left = geodesic.a.taxa
        for i in range(count):
            self.by_part[i] = Keyed(-self.cover.part_of_tip[self.cover.removed[i]], self.cover.removed[i])
        sort_by_key(self.by_part, count)
        # The last move lands in the whole of tree b. Each is then taken out, for the moves before it.
        memcpy(self.taxa_left, local_b.size, (local_b.nodes + local_b.tips) * sizeof(int))
        for i in range(count - 1, -1, -1):
            tip, move = self.by_part[i].item, &self.moves[self.count + i]
            move.in_a = place_of(subtree_of(&self.local.a, tip), &geodesic.a, self.largest_a, rooted)
            move.in_b = place_of(subtree_of(local_b, tip), &geodesic.b, self.largest_b, rooted)
            taxa_left -= self.cover.taxa_of_tip[tip]
            move.landing = take_out(tip, local_b, self.taxa_left, taxa_left, rooted)
            move.later, move.part = count - 1 - i, self.cover.part_of_tip[tip]
        self.count += count

    cdef int pose_problem(
        self, FullGeodesic geodesic, int top, const double* parts, bint rooted
    ) except -1 nogil:
        """Give the cover the loaded subproblem: its tips, the tips below each edge, and the conflicts.

        The cover numbers the edges of tree a by their slots, and the edges of tree b after them.
        """
        cdef Subproblem problem = self.subproblems.under(top, False)
        cdef bint has_tip_above = rooted or top != 0
        cdef int tip, tips = self.local.a.tips
        self.cover.start(tips + has_tip_above, problem.count_a + problem.count_b, conflicts_in(problem))
        self.cover.last_tip_is_root = rooted
        for tip in range(self.cover.tips):
            self.cover.taxa_of_tip[tip] = size_of(&geodesic.a, subtree_of(&self.local.a, tip))
        list_edges(self.cover, 0, &self.local.a, self.subproblems.a.slot, parts)
        list_edges(
            self.cover, problem.count_a, &self.local.b, self.subproblems.b.slot, parts + geodesic.a.nodes
        )
        list_conflicts(problem, self.cover)
        return 0


cdef inline int subtree_of(const LocalTree* tree, int tip) noexcept nogil:
    """Return the subtree that a tip of the cover stands for.

    The last tip stands for everything above the top of the subproblem.
    """
    return tree.original[tree.nodes + tip] if tip < tree.tips else ~tree.original[0]


cdef void list_edges(
    ConflictCover cover, int first_edge, const LocalTree* tree, const int* slot, const double* parts
) noexcept nogil:
    """Give the cover the edges of one tree: their parts of the squared distance, and the tips below them."""
    cdef Word* above
    cdef int member, word
    for member in range(1, tree.nodes):
        cover.part_of_edge[first_edge + slot[tree.original[member]]] = parts[tree.original[member]]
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
    """Find a subtree's sister group, which is everything else below the node from which the subtree hangs.

    In an unrooted tree, the largest of the other subtrees at this node takes the role of the root.
    """
    if subtree < 0:
        return Place(subtree, ~largest[~subtree].first)
    cdef int node = parent_of(tree, subtree)
    cdef int other = largest[node].second if largest[node].first == subtree else largest[node].first
    return Place(subtree, node if rooted or size_of(tree, ~node) >= size_of(tree, other) else ~other)


cdef Place take_out(int tip, const LocalTree* tree, int* taxa_left, int total, bint rooted) noexcept nogil:
    """Take a tip out of a local tree, and return the place where it hung among the remaining tips.

    The sister group is chosen as in `place_of`. `taxa_left` has the number of remaining taxa for each member,
    and is kept up to date. `total` is the number of taxa that remain in the whole tree without this tip.
    """
    cdef int member = tree.nodes + tip, node = 0, largest = 0
    cdef int taken = taxa_left[member] if tip < tree.tips else 0
    if tip < tree.tips:
        taxa_left[member] = 0
        while member:
            member = tree.parent[member]
            taxa_left[member] -= taken
        node = tree.parent[tree.nodes + tip]
        while node and not taxa_left[node]:
            node = tree.parent[node]
    if rooted:
        return Place(subtree_of(tree, tip), tree.original[node])

    # With nothing left above that node, the tip hung from the lowest node that still has all the others.
    for member in range(tree.nodes if taxa_left[node] == total else 0):
        if taxa_left[member] == total:
            node = member
    for member in range(1, tree.nodes + tree.tips):
        if tree.parent[member] == node and (not largest or is_larger(member, largest, tree, taxa_left)):
            largest = member
    if total - taxa_left[node] >= taxa_left[largest]:
        return Place(subtree_of(tree, tip), tree.original[node])
    return Place(subtree_of(tree, tip), ~tree.original[largest])


cdef inline bint is_larger(int member, int other, const LocalTree* tree, const int* taxa) noexcept nogil:
    """Return whether one member has more taxa than another.

    A tie goes to the member that comes first in the whole tree.
    """
    if taxa[member] != taxa[other]:
        return taxa[member] > taxa[other]
    return tree.original[member] < tree.original[other]
