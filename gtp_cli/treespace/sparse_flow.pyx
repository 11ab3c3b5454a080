"""The extension problem for support pairs of any size: max flow on long bit rows, with sparse flow."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.limits cimport LLONG_MAX
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy, memset

from gtp_cli.treespace.arena cimport Arena
from gtp_cli.treespace.layout cimport LEAST_WEIGHT, NEGLIGIBLE, SHORTFALL, Subproblem, Word, lowest_of_one

cdef long long DEAD = LLONG_MAX
cdef long long WORK_BETWEEN_CHECKS = 20_000_000  # word operations; some tens of milliseconds


@cython.final
cdef class SparseFlow(Arena):
    def __cinit__(self, int edges, stop):
        cdef int words = (edges + 63) >> 6
        self.stop = stop
        self.supply = self.doubles(edges)
        self.room = self.doubles(edges)
        self.unfilled = <Word*>self.take(words, sizeof(Word))
        self.open_words = self.ints(words)
        self.dead_b = <Word*>self.take(words, sizeof(Word))
        self.seen_b = <Word*>self.take(words, sizeof(Word))
        self.seen_a = <long long*>self.take(edges, sizeof(long long))
        self.queue = self.ints(edges)
        self.sender = self.ints(edges)
        self.receiver = self.ints(edges)
        self.arrival = self.ints(edges)
        self.first_arc = self.ints(edges)

    def __dealloc__(self):
        free(self.arcs)

    cdef int extend(
        self, const Subproblem* problem, Piece piece, double weight_a, double weight_b
    ) except -1 nogil:
        """Whether the extension problem has a solution. If so, the late edges are its C2 and D2."""
        cdef double scale_a = 1 / weight_a, scale_b = (1 - SHORTFALL) / weight_b
        cdef bint stuck, doubtful = False
        cdef int i, e
        self.rows, self.words = problem.rows, problem.words
        self.arc_count, self.spare_arc = 1, 0
        for i in range(piece.count_b):
            self.first_arc[piece.b[i]] = 0
        for i in range(piece.count_a):
            self.supply[piece.a[i]] = problem.weight_a[piece.a[i]] * scale_a + LEAST_WEIGHT
        self.open_rooms(problem, piece, scale_b)
        stuck = self.send_all(piece)
        if self.open_count:
            return stuck

        # B is full. What is left is the shortfall, unless it is a real part of some very light edge.
        for i in range(piece.count_a):
            e = piece.a[i]
            doubtful |= self.supply[e] > NEGLIGIBLE * problem.weight_a[e] * scale_a
        if not doubtful:
            return False
        self.open_rooms(problem, piece, 4 * SHORTFALL * scale_b)
        return self.send_all(piece) and self.open_count != 0

    cdef bint is_late_a(self, int e) noexcept nogil:
        return self.seen_a[e] == DEAD

    cdef bint is_late_b(self, int f) noexcept nogil:
        return (self.dead_b[f >> 6] >> (f & 63)) & 1

    cdef void open_rooms(self, const Subproblem* problem, Piece piece, double scale) noexcept nogil:
        cdef int i, f, word
        memset(self.unfilled, 0, self.words * sizeof(Word))
        for i in range(piece.count_b):
            f = piece.b[i]
            self.room[f] = problem.weight_b[f] * scale + LEAST_WEIGHT
            self.unfilled[f >> 6] |= <Word>1 << (f & 63)
        self.open_count = 0
        for word in range(self.words):
            self.dead_b[word] = ~self.unfilled[word]
            self.open_words[self.open_count] = word
            self.open_count += self.unfilled[word] != 0
        for i in range(piece.count_a):
            self.seen_a[piece.a[i]] = 0

    cdef int send_all(self, Piece piece) except -1 nogil:
        """A greedy pass, then shortest augmenting paths. Returns whether some search failed."""
        cdef bint stuck = False
        cdef int i, e, end
        for i in range(piece.count_a):
            e = piece.a[i]
            self.supply[e] -= self.pour(e, self.supply[e])
        self.spend(<long long>piece.count_a * self.words)
        for i in range(piece.count_a):
            e = piece.a[i]
            while self.supply[e] > 0 and self.open_count and self.seen_a[e] != DEAD:
                end = self.search(e)
                if end < 0:
                    stuck = True
                else:
                    self.augment(e, end)
                self.spend(self.words)
        return stuck

    cdef bint can_pour(self, int e) noexcept nogil:
        cdef const Word* row = self.rows + <size_t>e * self.words
        cdef int i
        for i in range(self.open_count):
            if row[self.open_words[i]] & self.unfilled[self.open_words[i]]:
                return True
        return False

    cdef double pour(self, int e, double limit) except -1 nogil:
        """Send up to `limit` from e to its unfilled neighbours, in order. Returns how much went."""
        cdef const Word* row = self.rows + <size_t>e * self.words
        cdef double sent = 0
        cdef Word targets
        cdef int f, word, later, i = 0
        while i < self.open_count and sent < limit:
            word = self.open_words[i]
            targets = row[word] & self.unfilled[word]
            if not targets:
                i += 1
                continue
            f = 64 * word + lowest_of_one(targets)
            if limit - sent < self.room[f]:
                self.room[f] -= limit - sent
                self.add_flow(e, f, limit - sent)
                return limit
            self.add_flow(e, f, self.room[f])
            sent += self.room[f]
            self.unfilled[word] ^= targets & -targets
            if not self.unfilled[word]:
                self.open_count -= 1
                for later in range(i, self.open_count):
                    self.open_words[later] = self.open_words[later + 1]
        return min(sent, limit)

    cdef int search(self, int source) noexcept nogil:
        """The nearest edge of A in the residual graph that has an unfilled neighbour, or -1."""
        cdef const Word* row
        cdef Word* seen_b = self.seen_b
        cdef Word new_b
        cdef int* link
        cdef int e, f, word, arc, other, head = 0, tail = 1
        if self.can_pour(source):
            return source
        self.searches += 1
        self.seen_a[source] = self.searches
        self.queue[0] = source
        memcpy(seen_b, self.dead_b, self.words * sizeof(Word))
        while head < tail:
            e = self.queue[head]
            head += 1
            self.work += self.words
            row = self.rows + <size_t>e * self.words
            for word in range(self.words):
                new_b = row[word] & ~seen_b[word]
                if not new_b:
                    continue
                seen_b[word] |= new_b
                while new_b:
                    f = 64 * word + lowest_of_one(new_b)
                    new_b &= new_b - 1
                    self.sender[f] = e
                    link = &self.first_arc[f]
                    while link[0]:
                        arc = link[0]
                        if self.arcs[arc].amount == 0:
                            link[0] = self.arcs[arc].next
                            self.arcs[arc].next = self.spare_arc
                            self.spare_arc = arc
                            continue
                        link = &self.arcs[arc].next
                        other = self.arcs[arc].sender
                        if self.seen_a[other] >= self.searches:
                            continue
                        self.seen_a[other] = self.searches
                        self.receiver[other], self.arrival[other] = f, arc
                        self.work += self.open_count
                        if self.can_pour(other):
                            return other
                        self.queue[tail] = other
                        tail += 1
        # No later path can pass through what a failed search reached.
        for head in range(tail):
            self.seen_a[self.queue[head]] = DEAD
        memcpy(self.dead_b, seen_b, self.words * sizeof(Word))
        return -1

    cdef int augment(self, int source, int end) except -1 nogil:
        cdef double sent, limit = self.supply[source]
        cdef int f, e = end
        while e != source:
            limit = min(limit, self.arcs[self.arrival[e]].amount)
            e = self.sender[self.receiver[e]]
        sent = self.pour(end, limit)
        e = end
        while e != source:
            self.arcs[self.arrival[e]].amount -= sent
            f = self.receiver[e]
            e = self.sender[f]
            self.add_flow(e, f, sent)
        self.supply[source] -= sent
        return 0

    cdef int add_flow(self, int e, int f, double amount) except -1 nogil:
        cdef Arc* grown
        cdef int _looked, arc = self.first_arc[f]
        # A second arc between the same edges does no harm, so a long list is not searched to its end.
        for _looked in range(8):
            if not arc:
                break
            if self.arcs[arc].sender == e:
                self.arcs[arc].amount += amount
                return 0
            arc = self.arcs[arc].next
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
        self.arcs[arc] = Arc(amount, e, self.first_arc[f])
        self.first_arc[f] = arc
        return 0

    cdef int spend(self, long long work) except -1 nogil:
        """Count work, and now and then let Ctrl-C or the owner end even a single huge pair."""
        self.work += work
        if self.work > WORK_BETWEEN_CHECKS:
            self.work = 0
            with gil:
                PyErr_CheckSignals()
                if self.stop is not None and self.stop.is_set():
                    raise InterruptedError
        return 0
