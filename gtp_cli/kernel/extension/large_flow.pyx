"""The extension problem for support pairs of any size, solved as a maximum flow by Dinic's method.

small_flow.pxd describes the network. The difference here is that the arcs that carry flow are kept in lists.
"""

cimport cython
from cpython.object cimport PyObject
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy, memset

from gtp_cli.kernel.extension.edge_sets cimport lowest_of_one
from gtp_cli.kernel.extension.problem cimport LEAST_WEIGHT, NEGLIGIBLE, SHORTFALL, Subproblem
from gtp_cli.kernel.forest.layout cimport Word
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.interrupts cimport Interrupts, spend

cdef enum:
    UNSEEN = -1
    SOURCE = -1


@cython.final
cdef class LargeFlow(Scratch):
    def __cinit__(self, int edges, stop):
        cdef int words = (edges + 63) >> 6
        self.stop, self.interrupts = stop, Interrupts(<PyObject*>stop, 0)
        self.supply = self.doubles(edges)
        self.residual = self.doubles(edges)
        self.unfilled = <Word*>self.take(words, sizeof(Word))
        self.whole_b = <Word*>self.take(words, sizeof(Word))
        self.unseen_b = <Word*>self.take(words, sizeof(Word))
        self.frontier = <Word*>self.take(words, sizeof(Word))
        self.queue = self.ints(edges)
        self.levels = <Level*>self.take(edges, sizeof(Level))
        self.level_a = self.ints(edges)
        self.way_back = self.ints(edges)
        self.next_way = self.ints(edges)
        self.first_arc = self.ints(edges)

    def __dealloc__(self):
        free(self.arcs)

    cdef int extend(
        self, const Subproblem* problem, Piece piece, double weight_a, double weight_b
    ) except -1 nogil:
        """Solve the extension problem for one support pair, and return whether it has a solution.

        A solution cuts the pair into an earlier pair (C1, D1) and a later pair (C2, D2). `is_late_a` and
        `is_late_b` then say which edges belong to the later pair.
        """
        cdef double share = (1 + SHORTFALL) / weight_a
        cdef bint doubtful = False
        cdef int i, e, first_word = 0
        self.rows, self.words = problem.rows, problem.words
        self.arc_count, self.spare_arc = 1, 0
        for i in range(piece.count_b):
            self.first_arc[piece.b[i]] = 0
        self.reset_residuals(problem, piece, 1)
        memcpy(self.whole_b, self.unfilled, self.words * sizeof(Word))
        for i in range(piece.count_a):
            e = piece.a[i]
            self.supply[e] = problem.weight_a[e] * share * weight_b + LEAST_WEIGHT
            while first_word < self.words and not self.unfilled[first_word]:
                first_word += 1
            self.send_greedily(e, first_word)
        if self.send_rest(piece):
            return True

        # B is saturated. The supply that is left is the planned shortfall, unless it is a real part of some
        # very light edge.
        for i in range(piece.count_a):
            e = piece.a[i]
            doubtful |= self.supply[e] > NEGLIGIBLE * problem.weight_a[e] * share * weight_b
        if not doubtful:
            return False
        self.reset_residuals(problem, piece, 4 * SHORTFALL)
        return self.send_rest(piece)

    cdef bint is_late_a(self, int e) noexcept nogil:
        return self.level_a[e] != UNSEEN

    cdef bint is_late_b(self, int f) noexcept nogil:
        return not (self.unseen_b[f >> 6] >> (f & 63)) & 1

    cdef void reset_residuals(self, const Subproblem* problem, Piece piece, double scale) noexcept nogil:
        """Give each edge of B a residual capacity of its weight times `scale`."""
        cdef int i, f
        memset(self.unfilled, 0, self.words * sizeof(Word))
        for i in range(piece.count_b):
            f = piece.b[i]
            self.residual[f] = problem.weight_b[f] * scale + LEAST_WEIGHT
            self.unfilled[f >> 6] |= <Word>1 << (f & 63)
        self.unfilled_count = piece.count_b

    cdef inline void fill(self, int f) noexcept nogil:
        """Mark an edge of B as having no residual capacity left."""
        self.residual[f] = 0
        self.unfilled[f >> 6] ^= <Word>1 << (f & 63)
        self.unfilled_count -= 1

    cdef int send_greedily(self, int e, int first_word) except -1 nogil:
        """Send the supply of edge e to its neighbours in order, as part of the greedy initial flow."""
        cdef const Word* row = self.rows + <size_t>e * self.words
        cdef Word targets
        cdef int f, word
        for word in range(first_word, self.words):
            targets = row[word] & self.unfilled[word]
            while targets:
                f = 64 * word + lowest_of_one(targets)
                targets &= targets - 1
                if self.supply[e] < self.residual[f]:
                    self.add_arc(e, f, self.supply[e])
                    self.residual[f] -= self.supply[e]
                    self.supply[e] = 0
                    return 0
                self.add_arc(e, f, self.residual[f])
                self.supply[e] -= self.residual[f]
                self.fill(f)
        return 0

    cdef int send_rest(self, Piece piece) except -1 nogil:
        """Augment the flow to a maximum, and return whether some supply is left that cannot reach the sink.
        """
        cdef Word ends
        cdef int word, end
        while self.unfilled_count:
            if not self.find_levels(piece):
                return self.levels[0].end != 0
            for word in range(self.words):
                ends = self.frontier[word] & self.unfilled[word]
                while ends:
                    end = self.levels[self.depth].receiver = 64 * word + lowest_of_one(ends)
                    ends &= ends - 1
                    self.next_way[end] = self.levels[self.depth].start
                    while self.residual[end] and self.trace_back():
                        self.augment()
                    spend(&self.interrupts, 1)
        return False

    cdef int find_levels(self, Piece piece) except -1 nogil:
        """Build the level graph, breadth first from all edges with supply left.

        Return whether it reaches the sink.
        """
        cdef Word new
        cdef int i, e, f, word, head = 0, tail = 0
        for i in range(piece.count_a):
            e = self.queue[tail] = piece.a[i]
            tail += self.supply[e] > 0
            self.level_a[e] = 0 if self.supply[e] > 0 else UNSEEN
            self.way_back[e] = SOURCE if self.supply[e] > 0 else 0
        memcpy(self.unseen_b, self.whole_b, self.words * sizeof(Word))
        self.depth = self.levels[0].end = 0
        while head < tail:
            self.levels[self.depth].start, self.levels[self.depth].end = head, tail
            spend(&self.interrupts, <long long>(tail - head) * self.words)
            if self.advance_frontier(head, tail):
                return True
            for word in range(self.words):
                new = self.frontier[word] & self.unseen_b[word]
                self.unseen_b[word] ^= new
                while new:
                    f = 64 * word + lowest_of_one(new)
                    new &= new - 1
                    self.next_way[f] = head
                    tail = self.queue_senders(f, self.depth + 1, tail)
            head = self.levels[self.depth].end
            self.depth += 1
        return False

    cdef inline bint advance_frontier(self, int head, int tail) noexcept nogil:
        """Set `frontier` to the neighbours of the edges in one stretch of the queue.

        Return whether any of these neighbours has residual capacity.
        """
        cdef Word* frontier = self.frontier
        cdef const Word* row
        cdef Word with_residual = 0
        cdef int i, word, words = self.words
        memset(frontier, 0, words * sizeof(Word))
        for i in range(head, tail):
            row = self.rows + <size_t>self.queue[i] * words
            for word in range(words):
                frontier[word] |= row[word]
        for word in range(words):
            with_residual |= frontier[word] & self.unfilled[word]
        return with_residual != 0

    cdef inline int queue_senders(self, int f, int level, int tail) noexcept nogil:
        """Add to the queue, at `level`, the edges of A that send flow to edge f, and return the queue's new
        end.

        Arcs that no longer carry flow are freed on the way. The code multiplies where it could branch,
        because the processor cannot predict which senders are new.
        """
        cdef int* link = &self.first_arc[f]
        cdef Arc* arc
        cdef int number, e
        cdef bint is_new
        while link[0]:
            number = link[0]
            arc = &self.arcs[number]
            if arc.amount == 0:
                link[0], arc.next, self.spare_arc = arc.next, self.spare_arc, number
                continue
            link = &arc.next
            e = self.queue[tail] = arc.sender
            is_new = self.level_a[e] == UNSEEN
            tail += is_new
            self.level_a[e] += is_new * (level - UNSEEN)
            arc.next_back = self.way_back[e]
            self.way_back[e] += (self.level_a[e] == level) * (number - arc.next_back)
        return tail

    cdef bint trace_back(self) noexcept nogil:
        """Find an augmenting path, back from the last level's receiver, and return whether there is one.

        Dead ends are not tried again.
        """
        cdef const Word* column
        cdef int e = 0, f, way, last, depth = self.depth, level = depth
        while level <= depth:
            f, last = self.levels[level].receiver, self.levels[level].end
            column, way = self.rows + (f >> 6), self.next_way[f]
            while way < last:
                e = self.queue[way]
                if (column[<size_t>e * self.words] >> (f & 63)) & 1 and self.way_back[e]:
                    break
                way += 1
            self.interrupts.work += 8 * (way + 1 - self.next_way[f])
            self.next_way[f] = way
            if way == last:
                level += 1
                if level <= depth:
                    e = self.levels[level].sender
                    self.way_back[e] = self.arcs[self.way_back[e]].next_back
                continue
            self.levels[level].sender = e
            if level == 0:
                return True
            level -= 1
            self.levels[level].receiver = self.arcs[self.way_back[e]].receiver
        return False

    cdef int augment(self) except -1 nogil:
        """Send as much flow as the path in `levels` can carry."""
        cdef int level, e, depth = self.depth
        cdef int source = self.levels[0].sender, end = self.levels[depth].receiver
        cdef double sent = min(self.supply[source], self.residual[end])
        cdef Arc* arc
        for level in range(1, depth + 1):
            sent = min(sent, self.arcs[self.way_back[self.levels[level].sender]].amount)
        for level in range(depth + 1):
            e = self.levels[level].sender
            self.add_arc(e, self.levels[level].receiver, sent)
            if level:
                arc = &self.arcs[self.way_back[e]]
                arc.amount -= sent
                if arc.amount == 0:
                    self.way_back[e] = arc.next_back
        self.supply[source] -= sent
        if self.supply[source] == 0:
            self.way_back[source] = 0
        self.residual[end] -= sent
        if self.residual[end] == 0:
            self.fill(end)
        return 0

    cdef inline int add_arc(self, int e, int f, double amount) except -1 nogil:
        """Add `amount` to the flow from e to f."""
        cdef Arc* grown
        cdef int arc = self.first_arc[f]
        # A second arc between the same edges does no harm, so only the latest is looked at.
        if arc and self.arcs[arc].sender == e:
            self.arcs[arc].amount += amount
            return 0
        if self.spare_arc:
            arc = self.spare_arc
            self.spare_arc = self.arcs[arc].next
        else:
            if self.arc_count >= self.arc_capacity:
                grown = <Arc*>realloc(self.arcs, (2 * self.arc_count + 1024) * sizeof(Arc))
                if grown == NULL:
                    with gil:
                        raise MemoryError
                self.arcs, self.arc_capacity = grown, 2 * self.arc_count + 1024
            arc = self.arc_count
            self.arc_count += 1
        self.arcs[arc] = Arc(amount, e, f, self.first_arc[f], 0)
        self.first_arc[f] = arc
        return 0
