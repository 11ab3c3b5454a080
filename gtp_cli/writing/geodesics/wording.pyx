"""The words for a set of taxa, a difference and a move. The text, the pictures and the pages share them."""

cimport cython
from libc.math cimport rint
from libc.stdlib cimport strtod
from libc.string cimport memcmp

from gtp_cli.kernel.extension.edge_sets cimport count_of_one
from gtp_cli.kernel.geodesic.explanation cimport LEAF, MOVE, TOPOLOGY, Difference, Explanation
from gtp_cli.kernel.geodesic.moves cimport Move, set_to_landing, set_to_sisters
from gtp_cli.kernel.geodesic.one_pair cimport OneGeodesic
from gtp_cli.kernel.geodesic.taxon_sets cimport LeafOrder, TaxonSet, size_of
from gtp_cli.text.buffer cimport Labels, TextBuffer
from gtp_cli.text.numbers cimport WIDEST_NUMBER, put_rounded

cdef enum:
    NAMES_OF_A_CLADE = 3
    NAMES_OF_A_SISTER_GROUP = 2
    FEWEST_LISTED = 3
    MOST_LISTED = 6
    USUAL_DIGITS = 3
    MOST_DIGITS = 17

cdef double LEAST_LISTED_SHARE = 0.02
cdef double LARGEST_WITHOUT_EXPONENT = 1e12


def phrases(OneGeodesic geodesic, Labels names, int most_moves):
    cdef Explanation found = geodesic.explanation()
    cdef TextBuffer out = TextBuffer()
    cdef Wording wording = Wording(out, found, names, geodesic.geodesic.a.taxa, geodesic.rooted)
    cdef int rank
    if names.count != geodesic.geodesic.a.taxa:
        raise ValueError("the names are not those of these trees")
    differences, moves = [], []
    for rank in range(wording.listed_differences()):
        wording.percentage("", found.largest[rank].share, 0)
        share = out.take().decode()
        wording.difference(&found.largest[rank])
        differences.append((share, out.take().decode()))
    for rank in range(min(found.moves.count, most_moves)):
        wording.percentage("", found.share_of(found.moves.ranked(rank).part), 0)
        share = out.take().decode()
        wording.move(found.moves.ranked(rank))
        moves.append((share, out.take().decode()))
    return differences, moves


@cython.final
cdef class Wording:
    """Appends phrases to `out`, about the geodesic that `explanation` holds at the time."""

    def __cinit__(self, TextBuffer out, Explanation explanation, Labels names, int most_taxa, bint rooted):
        self.out, self.explanation, self.names, self.rooted = out, explanation, names, rooted
        self.taxa, self.rival = TaxonSet(most_taxa), TaxonSet(most_taxa)

    cdef int listed_differences(self) noexcept nogil:
        """Return how many of the largest differences are worth a line."""
        cdef int count = min(self.explanation.count, <int>MOST_LISTED)
        while count > FEWEST_LISTED and self.explanation.largest[count - 1].share < LEAST_LISTED_SHARE:
            count -= 1
        return count

    cdef int difference(self, const Difference* difference) except -1 nogil:
        """Append a difference, as in "the edge to A grows from 0.1 to 0.2" or "A moves"."""
        cdef double before = difference.length_a, after = difference.length_b
        if difference.kind == TOPOLOGY:
            return self.out.text("the topology changes")
        if difference.kind == MOVE:
            self.what_moves(difference.subtree)
            return 0
        self.out.text("the edge to ")
        if difference.is_of_b:
            self.smaller_side(self.explanation.order_b, difference.subtree)
        else:
            self.smaller_side(self.explanation.order_a, difference.subtree)
        self.figure(b" grows from " if after > before else b" shrinks from ", before, after)
        self.figure(" to ", after, before)
        if difference.kind != LEAF and not (before and after):
            self.out.text(b" (the second tree lacks it)" if before else b" (the first tree lacks it)")
        return 0

    cdef int move(self, const Move* move) except -1 nogil:
        """Append a move, as in "A moves from beside B to beside {C, D}"."""
        if self.what_moves(move.in_a.subtree):
            self.out.text(",")
        set_to_sisters(self.taxa, self.explanation.order_a, move.in_a)
        set_to_landing(self.rival, self.explanation.order_b, move)
        # An earlier move may have taken the sister group away, so that the subtree has to follow it.
        if not memcmp(self.taxa.bits, self.rival.bits, self.taxa.words * sizeof(self.taxa.bits[0])):
            self.subtree(" so that it is beside ", self.taxa, NAMES_OF_A_SISTER_GROUP, None)
            return self.out.text(" again")
        self.subtree(" from beside ", self.taxa, NAMES_OF_A_SISTER_GROUP, self.rival)
        return self.subtree(" to beside ", self.rival, NAMES_OF_A_SISTER_GROUP, self.taxa)

    cdef bint what_moves(self, int subtree) except -1 nogil:
        """Append that a subtree of tree a moves, or that the rest is rerooted. Return whether it is that."""
        cdef bint is_rerooted = self.smaller_side(self.explanation.order_a, subtree) and not self.rooted
        self.out.text(b" is rerooted" if is_rerooted else b" moves")
        return is_rerooted

    cdef bint smaller_side(self, LeafOrder order, int subtree) except -1 nogil:
        """Append a subtree or, if it has over half of the taxa, the rest. Return whether it is the rest."""
        cdef bint is_most = 2 * size_of(&order.tree, subtree) > order.tree.taxa
        self.taxa.set_to(order, ~subtree if is_most else subtree)
        # In a rooted tree the rest has the root, so it is no clade and cannot stand for the subtree.
        self.out.text(b"the clade of all but " if is_most and self.rooted else b"")
        self.subtree("", self.taxa, NAMES_OF_A_CLADE, None)
        return is_most

    cdef int subtree(self, const char* before, TaxonSet taxa, int usual, TaxonSet rival) except -1 nogil:
        """Append one taxon by its name, or several in braces with about the `usual` number of names."""
        cdef int name = self.name_of(taxa.first_from(0))
        # A name that begins with a digit keeps its braces, since "3 moves" would read as a count.
        if taxa.size == 1 and not c"0" <= self.names.text[self.names.start[name]] <= c"9":
            return self.out.label(before, self.names, name)
        # One more name is shorter than the words "and 1 more".
        return self.braced(before, taxa, taxa.size if taxa.size == usual + 1 else usual, rival)

    cdef int braced(self, const char* before, TaxonSet taxa, int most, TaxonSet rival) except -1 nogil:
        """Append a set as {A, B and 3 more}, with its first `most` names.

        If a `rival` set is given, up to half of those places are kept for taxa that it lacks.
        """
        cdef int word, taxon = -1, shown = 0, kept_places = 0
        most = min(most, taxa.size)
        if rival is not None:
            for word in range(taxa.words):
                kept_places += count_of_one(taxa.bits[word] & ~rival.bits[word])
            kept_places = min(kept_places, most // 2)
        self.out.text(before)
        while shown < most:
            taxon = taxa.first_from(taxon + 1)
            if kept_places and not rival.has(taxon):
                kept_places -= 1
            elif shown + kept_places == most:
                continue
            self.out.label(b", " if shown else b"{", self.names, self.name_of(taxon))
            shown += 1
        if shown < taxa.size:
            self.out.count(" and ", taxa.size - shown)
            self.out.text(" more")
        return self.out.text("}")

    cdef int percentage(self, const char* before, double share, int width) except -1 nogil:
        """Append a share as a whole percentage, with blanks before it up to `width` columns."""
        cdef int percent = <int>rint(100 * share)
        cdef int columns = 3 if not percent else 2 + (percent >= 10) + (percent >= 100)
        self.out.text(before)
        self.out.pad_to(self.out.size() + width - columns)
        self.out.integer(b"" if percent else b"<", max(percent, 1))
        return self.out.text("%")

    cdef int figure(self, const char* before, double value, double other) except -1 nogil:
        """Append a number with 3 significant digits, or with more if it would otherwise read as `other`.

        `other` is NaN if there is no number to tell it from.
        """
        cdef char text[WIDEST_NUMBER + 1]
        cdef int digits = USUAL_DIGITS
        while digits < MOST_DIGITS and value != other and look_alike(value, other, digits):
            digits += 1
        if not 999 < value < LARGEST_WITHOUT_EXPONENT:
            return self.out.rounded(before, value, digits)
        # The rounded number is written again with all its digits, so that 4.96e+03 becomes 4960.
        put_rounded(text, value, digits)[0] = 0
        return self.out.shortest(before, strtod(text, NULL))


cdef bint look_alike(double value, double other, int digits) noexcept nogil:
    """Return whether two numbers are written alike with so many significant digits."""
    cdef char one[WIDEST_NUMBER]
    cdef char two[WIDEST_NUMBER]
    if not abs(value - other) <= 0.02 * value:
        return False
    cdef Py_ssize_t size = put_rounded(one, value, digits) - &one[0]
    return size == put_rounded(two, other, digits) - &two[0] and not memcmp(one, two, size)
