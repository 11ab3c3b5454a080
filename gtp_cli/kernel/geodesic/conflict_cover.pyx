"""Chooses a few tips of a subproblem whose removal leaves no conflict between its edges.

Two conflicting edges cut the tips into four overlaps, and they stop conflicting when one overlap is empty.
Finding the fewest such tips is NP-hard, so the tips are chosen greedily. Each tip scores 1 / size² for each
overlap that it is in, and the tip with the best score is removed. Afterwards every tip whose removal was
needless is put back.
"""

cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int64_t
from libc.string cimport memset

from gtp_cli.kernel.extension.edge_sets cimport count_of_one, lowest_of_one
from gtp_cli.kernel.forest.layout cimport Word
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.interrupts cimport Interrupts, spend

cdef enum:
    NO_TIP = -1
    # After each so many tips, one more is removed between two scorings, so that long lists stay affordable.
    TIPS_BEFORE_LARGER_STEPS = 16


@cython.final
cdef class ConflictCover(Scratch):
    """The workspace for the subproblems of trees with up to `taxa` taxa."""

    def __cinit__(self, int taxa, stop):
        cdef int64_t size
        cdef int tips = taxa + 1
        self.taxa_of_tip, self.removed = self.ints(tips), self.ints(tips)
        self.unresolved_before = self.ints(tips)
        self.kept = <Word*>self.take(tips // 64 + 1, sizeof(Word))
        self.substitutes = <Word*>self.take(tips // 64 + 1, sizeof(Word))
        self.kept_below = self.ints(2 * taxa)
        self.part_of_edge, self.part_of_tip = self.doubles(2 * taxa), self.doubles(tips)
        self.score_of_edge = <int64_t*>self.take(2 * taxa, sizeof(int64_t))
        self.score_of_tip = <int64_t*>self.take(tips, sizeof(int64_t))
        # Scores are whole numbers, so that a tie is a tie in whatever order the terms are added.
        self.weight_of_size = <int64_t*>self.take(tips, sizeof(int64_t))
        for size in range(1, tips + 1):
            self.weight_of_size[size] = (<int64_t>1 << 42) // (size * size)
        self.stop, self.interrupts = stop, Interrupts(<PyObject*>stop, 0)

    cdef int start(self, int tips, int edges, int conflicts) except -1 nogil:
        """Prepare for a problem of this size, with no conflicts yet and no tips below any edge."""
        self.tips, self.edges, self.words, self.conflict_count = tips, edges, (tips + 63) >> 6, 0
        cdef size_t set_words = <size_t>edges * self.words
        if set_words > self.set_capacity or conflicts > self.conflict_capacity:
            with gil:
                self.set_capacity = max(2 * set_words, self.set_capacity)
                self.conflict_capacity = max(2 * conflicts, self.conflict_capacity)
                self.tip_sets = <Word*>self.retake(self.tip_sets, self.set_capacity, sizeof(Word))
                self.responsible = <Word*>self.retake(self.responsible, self.set_capacity, sizeof(Word))
                self.conflicts = <Conflict*>self.retake(
                    self.conflicts, self.conflict_capacity, sizeof(Conflict)
                )
        memset(self.tip_sets, 0, set_words * sizeof(Word))
        return 0

    cdef int solve(self) except -1 nogil:
        """List in `removed` some tips whose removal resolves every conflict. None of these tips can be
        spared.
        """
        cdef int tip, edge, word, _, unresolved = self.conflict_count
        memset(self.kept, 0, self.words * sizeof(Word))
        for tip in range(self.tips):
            add_member(self.kept, tip)
        for edge in range(self.edges):
            self.kept_below[edge] = 0
            for word in range(self.words):
                self.kept_below[edge] += count_of_one(self.tips_below(edge)[word])
        self.kept_count, self.removed_count = self.tips, 0

        while True:
            unresolved = self.score_tips(unresolved)
            if not unresolved:
                break
            # Three tips have no conflict, so there is never a need to keep fewer.
            for _ in range(min(1 + self.removed_count // TIPS_BEFORE_LARGER_STEPS, self.kept_count - 3)):
                tip = self.best_tip()
                self.set_kept(tip, False)
                self.removed[self.removed_count], self.unresolved_before[tip] = tip, unresolved
                self.removed_count += 1
        while self.revise():
            pass
        return 0

    cdef int divide_parts(self) except -1 nogil:
        """Divide each edge's part of the squared distance equally among the tips that are responsible for it.

        A removed tip is responsible for both edges of a conflict if it lies in an overlap that is now empty.
        """
        cdef const Word* responsible
        cdef Word tips
        cdef int i, edge, word, count
        memset(self.responsible, 0, <size_t>self.edges * self.words * sizeof(Word))
        memset(self.part_of_tip, 0, self.tips * sizeof(double))
        for i in range(self.conflict_count):
            spend(&self.interrupts, 2 * self.words)
            hold_responsible(self, self.conflicts[i])
        for edge in range(self.edges):
            responsible, count = self.responsible + <size_t>edge * self.words, 0
            for word in range(self.words):
                count += count_of_one(responsible[word])
            for word in range(self.words):
                tips = responsible[word]
                while tips:
                    self.part_of_tip[64 * word + lowest_of_one(tips)] += self.part_of_edge[edge] / count
                    tips &= tips - 1
        return 0

    cdef int score_tips(self, int unresolved) except -1 nogil:
        """Score the tips on the first `unresolved` conflicts, and return how many of these remain unresolved.

        The conflicts that have been resolved are moved behind the remaining ones. Every tip is first treated
        as if it were below neither edge. That adds the same score to all tips, so it is left out. The
        differences for the tips below one edge are summed edge by edge.
        """
        cdef const int64_t* weight = self.weight_of_size
        cdef int64_t neither, first, second, both
        cdef Conflict conflict
        cdef Overlaps sizes
        cdef int edge, place = 0
        memset(self.score_of_tip, 0, self.tips * sizeof(int64_t))
        memset(self.score_of_edge, 0, self.edges * sizeof(int64_t))
        while place < unresolved:
            conflict = self.conflicts[place]
            sizes = overlaps_of(self, conflict)
            if is_resolved(sizes):
                unresolved -= 1
                self.conflicts[place], self.conflicts[unresolved] = self.conflicts[unresolved], conflict
                continue
            # The root never moves, so the overlap that has it can never become empty.
            neither = 0 if self.last_tip_is_root else weight[sizes.neither]
            first, second = weight[sizes.first] - neither, weight[sizes.second] - neither
            self.score_of_edge[conflict.first] += first
            self.score_of_edge[conflict.second] += second
            both = weight[sizes.both] - neither - first - second
            add_to_scores(self, conflict.first, conflict.second, both)
            spend(&self.interrupts, self.words + sizes.both)
            place += 1
        for edge in range(self.edges):
            if self.score_of_edge[edge]:
                add_to_scores(self, edge, edge, self.score_of_edge[edge])
        return unresolved

    cdef int best_tip(self) noexcept nogil:
        """Return the kept tip with the highest score. A tie goes to the first tip with the fewest taxa."""
        cdef const int64_t* score = self.score_of_tip
        cdef int tip, best = NO_TIP
        for tip in range(self.tips - self.last_tip_is_root):
            if has_member(self.kept, tip) and (
                best == NO_TIP
                or score[tip] > score[best]
                or (score[tip] == score[best] and self.taxa_of_tip[tip] < self.taxa_of_tip[best])
            ):
                best = tip
        return best

    cdef bint revise(self) except -1 nogil:
        """Put back the needless tips, and exchange other tips for smaller ones that resolve the same
        conflicts.

        Return whether any tip was exchanged, because an exchange can make another tip needless.
        """
        cdef int i, tip, substitute, count = 0
        cdef bint has_exchanged = False
        for i in range(self.removed_count):
            tip = self.removed[i]
            self.set_kept(tip, True)
            substitute = self.smallest_substitute(tip, self.unresolved_before[tip])
            if substitute != NO_TIP:
                self.set_kept(substitute, False)
                self.removed[count] = substitute
                self.unresolved_before[substitute] = self.unresolved_before[tip]
                count += 1
                has_exchanged |= substitute != tip
        self.removed_count = count
        return has_exchanged

    cdef int smallest_substitute(self, int tip, int hint) except -2 nogil:
        """Return the smallest tip that alone resolves the conflicts which putting back `tip` has revived.

        The result may be `tip` itself. It is NO_TIP if no conflict was revived. Such conflicts most often
        stand just before the place `hint`, so the search begins there.
        """
        cdef int other, _, place = hint, best = NO_TIP
        memset(self.substitutes, 0, self.words * sizeof(Word))
        for other in range(self.tips - self.last_tip_is_root if self.taxa_of_tip[tip] > 1 else 0):
            if self.taxa_of_tip[other] < self.taxa_of_tip[tip]:
                add_member(self.substitutes, other)
        for _ in range(self.conflict_count):
            place = (place or self.conflict_count) - 1
            spend(&self.interrupts, self.words)
            if not is_resolved(overlaps_of(self, self.conflicts[place])):
                best = tip
                if not narrow_substitutes(self, self.conflicts[place]):
                    return tip
        for other in range(self.tips if best != NO_TIP else 0):
            if has_member(self.substitutes, other) and self.taxa_of_tip[other] < self.taxa_of_tip[best]:
                best = other
        return best

    cdef void set_kept(self, int tip, bint is_kept) noexcept nogil:
        """Remove a kept tip, or put back a removed one, and keep the counts of kept tips true."""
        cdef int edge, change = 1 if is_kept else -1
        self.kept[tip >> 6] ^= <Word>1 << (tip & 63)
        self.kept_count += change
        for edge in range(self.edges):
            self.kept_below[edge] += change * has_member(self.tips_below(edge), tip)


cdef inline bint has_member(const Word* members, int member) noexcept nogil:
    return members[member >> 6] >> (member & 63) & 1


cdef inline Overlaps overlaps_of(ConflictCover cover, Conflict conflict) noexcept nogil:
    cdef const Word* first = cover.tips_below(conflict.first)
    cdef const Word* second = cover.tips_below(conflict.second)
    cdef int word, both = 0
    for word in range(cover.words):
        both += count_of_one(first[word] & second[word] & cover.kept[word])
    cdef int only_first = cover.kept_below[conflict.first] - both
    cdef int only_second = cover.kept_below[conflict.second] - both
    return Overlaps(both, only_first, only_second, cover.kept_count - both - only_first - only_second)


cdef inline bint is_resolved(Overlaps sizes) noexcept nogil:
    return min(sizes.both, sizes.first, sizes.second, sizes.neither) == 0


cdef inline void add_to_scores(ConflictCover cover, int edge, int other_edge, int64_t score) noexcept nogil:
    """Add to the score of each kept tip that is below both edges."""
    cdef Word tips
    cdef int word
    for word in range(cover.words):
        tips = cover.tips_below(edge)[word] & cover.tips_below(other_edge)[word] & cover.kept[word]
        while tips:
            cover.score_of_tip[64 * word + lowest_of_one(tips)] += score
            tips &= tips - 1


cdef inline Word in_overlaps_of_size(
    ConflictCover cover, Conflict conflict, Overlaps sizes, int size, int word
) noexcept nogil:
    """Return one word of the set of tips that lie in the overlaps with exactly `size` kept tips.

    The set includes the tips that have been removed.
    """
    cdef Word first = cover.tips_below(conflict.first)[word], second = cover.tips_below(conflict.second)[word]
    cdef Word tips = first & second if sizes.both == size else 0
    tips |= first & ~second if sizes.first == size else 0
    tips |= ~first & second if sizes.second == size else 0
    tips |= ~first & ~second if sizes.neither == size else 0
    return tips


cdef inline bint narrow_substitutes(ConflictCover cover, Conflict conflict) noexcept nogil:
    """Keep the substitutes that are alone in an overlap of this conflict, and return whether any is left."""
    cdef Overlaps sizes = overlaps_of(cover, conflict)
    cdef Word left = 0
    cdef int word
    for word in range(cover.words):
        cover.substitutes[word] &= in_overlaps_of_size(cover, conflict, sizes, 1, word) & cover.kept[word]
        left |= cover.substitutes[word]
    return left != 0


cdef inline void hold_responsible(ConflictCover cover, Conflict conflict) noexcept nogil:
    """Make the tips of a resolved conflict's empty overlaps responsible for both of its edges."""
    cdef Overlaps sizes = overlaps_of(cover, conflict)
    cdef Word tips
    cdef int word
    for word in range(cover.words):
        tips = in_overlaps_of_size(cover, conflict, sizes, 0, word)
        if word == cover.words - 1:  # The bits past the last tip are below neither edge, but are no tips.
            tips &= ~<Word>0 >> (-cover.tips & 63)
        cover.responsible[<size_t>conflict.first * cover.words + word] |= tips
        cover.responsible[<size_t>conflict.second * cover.words + word] |= tips
