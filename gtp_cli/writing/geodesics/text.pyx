"""A geodesic in words, for people. Long lists are shortened; json_lines.pyx gives everything."""

cimport cython
from libc.math cimport NAN
from libc.stdio cimport snprintf

from gtp_cli.kernel.interrupts cimport spend
from gtp_cli.kernel.geodesic.moves cimport Move
from gtp_cli.kernel.geodesic.swaps cimport EdgeList, Swap
from gtp_cli.kernel.geodesic.sorting cimport Keyed, sort_by_key
from gtp_cli.kernel.geodesic.taxon_sets cimport LeafOrder, TaxonSet, named_side, size_of
from gtp_cli.text.numbers cimport WIDEST_NUMBER, put_rounded
from gtp_cli.writing.geodesics.wording cimport Wording
from gtp_cli.writing.geodesics.writer cimport DetailedWriter

cdef enum:
    NAMES_OF_AN_EDGE = 8
    MOST_MOVES = 10
    COLUMNS_OF_A_SHARE = 4

cdef double LEAST_RATE_SHARE = 0.25
cdef const char* AT_LAMBDA = b" at \xce\xbb = "  # " at λ = " in UTF-8


@cython.final
cdef class TextWriter(DetailedWriter):
    """Each description begins with an empty line, which parts it from the one before."""

    cdef TaxonSet rival  # a set from which `taxa` is to be told apart
    cdef Keyed* by_length
    cdef Wording wording
    cdef int most_listed_edges  # A pair with more dropped and added edges than this gets only the summary.
    cdef bint has_own_lengths  # whether the trees have the lengths that their files gave them

    def __cinit__(self, forest, space, spelling, stop):
        self.rival = TaxonSet(self.most_taxa)
        self.by_length = <Keyed*>self.take(self.most_taxa, sizeof(Keyed))
        self.wording = Wording(self.out, self.explanation, self.taxon_names, self.most_taxa, space.rooted)
        self.wording.name_of_leaf = self.geodesics.taxon_of_leaf
        self.most_listed_edges = spelling.most_listed_edges
        is_scaled = space.normalize or space.tempered or space.lengths_ignored
        self.has_own_lengths = space.leaf_edges and not is_scaled

    cdef int describe(self) except -1 nogil:
        cdef int unopposed = self.geodesic.unopposed.dropped.count + self.geodesic.unopposed.added.count
        cdef int edges = self.geodesic.dropped_count + self.geodesic.added_count + unopposed
        self.explanation.find(self.geodesic, self.geodesics.rooted)
        self.heading()
        self.out.rounded("distance  ", self.geodesic.length, self.digits)
        self.out.count("  (", self.geodesic.a.taxa)
        self.out.text(b" taxa, rooted)\n" if self.geodesics.rooted else b" taxa, unrooted)\n")
        self.squared_parts()
        self.largest_differences()
        if not self.geodesic.swap_count:
            self.out.text("\nNo clade gives way to another: the path is a straight line.\n")
        if edges <= self.most_listed_edges:
            self.swaps()
            self.unopposed()
        if self.traces is not None:
            self.out.label("\n", self.traces, self.place)
        self.moved()
        # A user who asked for the summary, with a limit of 0, needs no word on how to get more.
        if 0 < self.most_listed_edges < edges:
            self.out.count("\nThis is a summary. --format text lists the ", edges)
            self.out.text(" edges that are dropped or added.\n")
        return 0

    cdef int describe_missing(self, bint is_gap) except -1 nogil:
        self.heading()
        self.out.text("distance  NA  ")
        return self.out.text(b"(NA stands for a tree)\n" if is_gap else b"(fewer than 3 shared taxa)\n")

    cdef int heading(self) except -1 nogil:
        self.out.label("\n", self.tree_names, self.first)
        self.out.label(" -> ", self.tree_names, self.second)
        return self.out.text("\n")

    cdef int squared_parts(self) except -1 nogil:
        cdef double leaf = self.geodesic.squared_leaf, common = self.geodesic.squared_common
        cdef double changing = self.geodesic.squared_changing, total = leaf + common + changing
        cdef int unopposed = self.geodesic.unopposed.dropped.count + self.geodesic.unopposed.added.count
        cdef int width = max(
            self.width_of(total), self.width_of(leaf), self.width_of(common), self.width_of(changing)
        )
        self.out.rounded("\nsquared distance  ", total, self.digits)
        self.part("\n  leaf edges      ", leaf, total, width)
        if self.geodesics.leaf_edges:
            self.edge_count(self.geodesic.a.taxa)
        else:
            self.out.text("not compared")
        self.part("\n  common edges    ", common, total, width)
        self.edge_count(self.geodesic.common.count)
        if unopposed:
            self.out.count(", and ", unopposed)
            self.out.text(" unopposed")
        self.part("\n  changing edges  ", changing, total, width)
        self.out.count("", self.geodesic.dropped_count)
        self.out.count(" dropped, ", self.geodesic.added_count)
        return self.out.text(" added\n")

    cdef int part(self, const char* kind, double part, double total, int width) except -1 nogil:
        """Append one part of the squared distance, and its percentage of the total."""
        cdef char percent[WIDEST_NUMBER]
        snprintf(percent, WIDEST_NUMBER, "  %5.1f%%  ", 100 * (part / total) if total else 0.0)
        self.padded(kind, part, width)
        return self.out.text(percent)

    cdef int edge_count(self, int count) except -1 nogil:
        self.out.count("", count)
        return self.out.text(b" edge" if count == 1 else b" edges")

    cdef int largest_differences(self) except -1 nogil:
        """Append the paragraph that says what makes the distance, unless the distance is 0."""
        cdef int i, listed = self.wording.listed_differences()
        cdef double rest = 1
        if not listed:
            return 0
        self.out.text("\n")
        if self.explanation.rate.share >= LEAST_RATE_SHARE:
            self.rate()
        if self.geodesics.rooted:
            self.heights()
        self.out.text("largest differences, as shares of the squared distance\n")
        for i in range(listed):
            rest -= self.explanation.largest[i].share
            self.wording.percentage(" ", self.explanation.largest[i].share, COLUMNS_OF_A_SHARE)
            self.out.text("  ")
            self.wording.difference(&self.explanation.largest[i])
            self.out.text("\n")
        if listed < self.explanation.count:
            self.wording.percentage(" ", max(rest, 0), COLUMNS_OF_A_SHARE)
            self.out.text("  everything else\n")
        return 0

    cdef int rate(self) except -1 nogil:
        self.wording.figure("Edges are typically ", self.explanation.rate.ratio, 1)
        self.out.text(" times as long in the second tree.")
        self.wording.percentage(" That alone makes ", self.explanation.rate.share, 0)
        self.out.text(" of the\nsquared distance, and --normalize takes it out.")
        return self.out.text(" The shares below include it.\n")

    cdef int heights(self) except -1 nogil:
        if self.has_own_lengths:
            self.out.text("The root's height (its age, in dated trees)")
        else:
            self.out.text("The root's height, with the lengths as compared,")
        self.wording.figure(" is ", self.explanation.height_of(&self.geodesic.a), NAN)
        self.wording.figure(" in the first tree and ", self.explanation.height_of(&self.geodesic.b), NAN)
        return self.out.text(" in the second.\n")

    cdef int unopposed(self) except -1 nogil:
        if self.geodesic.unopposed.dropped.count or self.geodesic.unopposed.added.count:
            self.out.text("\nunopposed, at a polytomy of the other tree: ")
            self.out.text("these shrink or grow all along the path\n")
            self.edges_of(&self.geodesic.unopposed)
        return 0

    cdef int swaps(self) except -1 nogil:
        cdef Swap* swap
        cdef int i
        for i in range(self.geodesic.swap_count):
            swap = &self.geodesic.swaps[i]
            self.out.integer("\nswap ", i + 1)
            self.out.integer(" of ", self.geodesic.swap_count)
            self.out.rounded(AT_LAMBDA, swap.fraction, self.digits)
            self.out.rounded(": norm ", swap.dropped.norm, self.digits)
            self.out.rounded(" gives way to norm ", swap.added.norm, self.digits)
            self.out.text("\n")
            self.edges_of(swap)
        return 0

    cdef int edges_of(self, const Swap* swap) except -1 nogil:
        """Append a line for each edge that a swap drops or adds."""
        cdef int i, width = 0
        for i in range(swap.dropped.count):
            width = max(width, self.width_of(self.geodesic.a.length[swap.dropped.nodes[i]]))
        for i in range(swap.added.count):
            width = max(width, self.width_of(self.geodesic.b.length[swap.added.nodes[i]]))
        self.edge_lines("  drop  ", width, swap.dropped, self.order_a, swap.added, self.order_b)
        return self.edge_lines("  add   ", width, swap.added, self.order_b, swap.dropped, self.order_a)

    cdef int edge_lines(
        self, const char* verb, int width, EdgeList edges, LeafOrder order, EdgeList rivals,
        LeafOrder rivals_order,
    ) except -1 nogil:
        """Append one side of a swap, longest edge first. `rivals` are the edges of its other side."""
        cdef int i, node
        for i in range(edges.count):
            self.by_length[i] = Keyed(-order.tree.length[edges.nodes[i]], edges.nodes[i])
        sort_by_key(self.by_length, edges.count)
        for i in range(edges.count):
            node = self.by_length[i].item
            self.padded(verb, order.tree.length[node], width)
            self.taxa.set_to(order, named_side(&order.tree, node, self.geodesics.rooted))
            spend(&self.interrupts, self.taxa.size + self.taxa.words + rivals.count)
            if self.find_lookalike(rivals, rivals_order):
                self.wording.braced("  ", self.taxa, NAMES_OF_AN_EDGE, self.rival)
            else:
                self.wording.braced("  ", self.taxa, NAMES_OF_AN_EDGE, None)
            self.out.text("\n")
        return 0

    cdef bint find_lookalike(self, EdgeList edges, LeafOrder order) noexcept nogil:
        """Return whether one of these edges has the size and the first names of `taxa`, and make it `rival`.

        Two edges of one tree cannot both, since compatible sets of equal size share no taxon.
        """
        cdef int i, _, side, taxon = self.taxa.first_from(0), other = taxon
        for i in range(edges.count if self.taxa.size > NAMES_OF_AN_EDGE else 0):
            side = named_side(&order.tree, edges.nodes[i], self.geodesics.rooted)
            if size_of(&order.tree, side) == self.taxa.size and order.holds(side, taxon):
                self.rival.set_to(order, side)
                other = self.rival.first_from(0)
                for _ in range(NAMES_OF_AN_EDGE - 1):
                    if taxon == other:
                        taxon, other = self.taxa.first_from(taxon + 1), self.rival.first_from(other + 1)
                return taxon == other
        return False

    cdef int moved(self) except -1 nogil:
        """Append the paragraph on the moves, unless nothing has moved."""
        cdef const Move* move
        cdef int i, count = self.explanation.moves.count
        if not self.explanation.has_moves:
            return self.out.text("\nwhat moved: the trees differ too much for a list of moves to help\n")
        if not count:
            return 0
        self.out.text("\nwhat moved: one way to get from the first tree to the second")
        self.out.count(", in ", count)
        self.out.text(b" move\n" if count == 1 else b" moves\n")
        for i in range(min(count, MOST_MOVES)):
            move = self.explanation.moves.ranked(i)
            self.out.integer(b"  " if i < 9 else b" ", i + 1)
            self.wording.percentage(". ", self.explanation.share_of(move.part), COLUMNS_OF_A_SHARE)
            self.out.text("  ")
            self.wording.move(move)
            self.out.text("\n")
        if count > MOST_MOVES:
            self.out.count("  and ", count - MOST_MOVES)
            self.out.text(" more, which --format json lists\n")
        return 0

    cdef int padded(self, const char* before, double value, int width) except -1 nogil:
        """Append a number, and blanks up to `width` columns."""
        self.out.text(before)
        cdef Py_ssize_t start = self.out.size()
        self.out.rounded("", value, self.digits)
        return self.out.pad_to(start + width)

    cdef int width_of(self, double value) noexcept nogil:
        cdef char text[WIDEST_NUMBER]
        return put_rounded(text, value, self.digits) - &text[0]
