"""The GTP algorithm on a subproblem whose sets of edges fit in one or two machine words.

Each support pair falls into the connected components of its incompatibility graph. A component is
final if it is complete bipartite, or if its extension problem has no solution; else the cover splits it.
"""

from libc.math cimport sqrt

from gtp_cli.treespace.layout cimport (
    LEAST_WEIGHT, NEGLIGIBLE, SHORTFALL, UNOPPOSED, Subproblem, Tally, TwoWords, Word,
    highest_of_one, highest_of_two, lowest_of_one, lowest_of_two,
)

ctypedef fused Edges:
    Word
    TwoWords


cdef void refine_narrow(const Subproblem* problem, NarrowFlow* flow, Tally* tally) noexcept nogil:
    cdef TwoWords rows[NARROW]
    cdef int e
    if problem.words == 1:
        refine[Word](problem, problem.rows, flow, tally)
    else:
        for e in range(problem.count_a):
            rows[e] = problem.rows[2 * e] | (<TwoWords>problem.rows[2 * e + 1] << 64)
        refine[TwoWords](problem, rows, flow, tally)


cdef void refine(const Subproblem* problem, Edges* rows, NarrowFlow* flow, Tally* tally) noexcept nogil:
    cdef Edges stack_a[NARROW + 1]
    cdef Edges stack_b[NARROW + 1]
    cdef Edges rest_a, rest_b, a, b, late_a, late_b, one = 1
    cdef double weight_a, weight_b
    cdef bint complete
    cdef int depth = 1
    # The cone path.
    stack_a[0] = ((one << (problem.count_a - 1)) << 1) - 1 if problem.count_a else 0
    stack_b[0] = ((one << (problem.count_b - 1)) << 1) - 1 if problem.count_b else 0
    while depth:
        depth -= 1
        rest_a, rest_b = stack_a[depth], stack_b[depth]
        while rest_a:
            complete = find_component(rows, rest_a, rest_b, &a, &b)
            rest_a ^= a
            rest_b ^= b
            weight_a, weight_b = weigh(problem.weight_a, a), weigh(problem.weight_b, b)
            if complete or not extend(problem, rows, flow, a, b, weight_a, weight_b, &late_a, &late_b):
                add_pair(problem, tally, a, b, weight_a, weight_b)
            else:
                stack_a[depth], stack_b[depth] = late_a, late_b
                stack_a[depth + 1], stack_b[depth + 1] = a ^ late_a, b ^ late_b
                depth += 2
        if rest_b:
            add_pair(problem, tally, rest_a, rest_b, 0, weigh(problem.weight_b, rest_b))


cdef inline bint find_component(Edges* rows, Edges all_a, Edges all_b, Edges* a, Edges* b) noexcept nogil:
    """Put the component of the most opposed edge in (a, b), and say whether it is complete bipartite."""
    cdef int e = highest(all_a)
    cdef Edges one = 1
    cdef Edges reached = rows[e] & all_b
    cdef Edges opposed_by_all = reached, outside = all_a ^ (one << e), before = 0
    cdef Edges todo, others, row, joins
    while outside and reached != before:
        before, todo = reached, outside
        while todo:
            row = rows[lowest(todo)] & all_b
            others = todo & (todo - 1)
            joins = -<Edges>((row & reached) != 0)
            reached |= row & joins
            opposed_by_all &= row | ~joins
            outside ^= (todo ^ others) & joins
            todo = others
    a[0], b[0] = all_a ^ outside, reached
    return opposed_by_all == reached


cdef inline bint extend(
    const Subproblem* problem, Edges* rows, NarrowFlow* flow,
    Edges a, Edges b, double weight_a, double weight_b, Edges* late_a, Edges* late_b,
) noexcept nogil:
    """Solve the extension problem by max flow. If it has a solution, (late_a, late_b) is (C2, D2).

    Supply that cannot be sent reaches exactly C2 and D2, and the minimum cover is C1 with D2.
    """
    cdef Edges senders[NARROW]
    cdef Edges todo = b, unfilled = b, unsent = 0, others
    cdef double scale_a = 1 / weight_a, scale_b = (1 - SHORTFALL) / weight_b
    cdef bint doubtful = False
    cdef int e, f
    while todo:
        f = lowest(todo)
        todo &= todo - 1
        flow.room[f] = problem.weight_b[f] * scale_b + LEAST_WEIGHT
        senders[f] = 0
    todo = a
    while todo:
        e = lowest(todo)
        others = todo & (todo - 1)
        flow.supply[e] = pour_fresh(
            flow, senders, e, todo ^ others, rows[e], &unfilled, problem.weight_a[e] * scale_a + LEAST_WEIGHT
        )
        unsent |= (todo ^ others) & -<Edges>(flow.supply[e] > 0)
        todo = others
    unsent = send_rest(rows, flow, senders, unsent, b, &unfilled, late_a, late_b)
    if unfilled:
        return unsent != 0

    # B is full. What is left is the shortfall, unless it is a real part of some very light edge.
    todo = unsent
    while todo:
        e = lowest(todo)
        todo &= todo - 1
        doubtful |= flow.supply[e] > NEGLIGIBLE * problem.weight_a[e] * scale_a
    if not doubtful:
        return False
    todo = unfilled = b
    while todo:
        f = lowest(todo)
        todo &= todo - 1
        flow.room[f] = 4 * SHORTFALL * problem.weight_b[f] * scale_b + LEAST_WEIGHT
    return send_rest(rows, flow, senders, unsent, b, &unfilled, late_a, late_b) != 0 and unfilled != 0


cdef inline double pour_fresh(
    NarrowFlow* flow, Edges* senders, int e, Edges bit, Edges row, Edges* unfilled, double supply
) noexcept nogil:
    """Fill e's neighbours in order, before e has sent anything. Returns what is left of the supply."""
    cdef Edges targets = row & unfilled[0], others
    cdef double room
    cdef int f
    while targets:
        f = lowest(targets)
        room = flow.room[f]
        senders[f] |= bit
        if supply < room:
            flow.amount[cell(bit, e, f)] = supply
            flow.room[f] = room - supply
            return 0
        flow.amount[cell(bit, e, f)] = room
        supply -= room
        others = targets & (targets - 1)
        unfilled[0] ^= targets ^ others
        targets = others if supply > 0 else 0
    return supply


cdef Edges send_rest(
    Edges* rows, NarrowFlow* flow, Edges* senders, Edges unsent, Edges b,
    Edges* unfilled, Edges* stuck_a, Edges* stuck_b,
) noexcept nogil:
    """Complete the flow along shortest augmenting paths. Returns the edges that keep some supply."""
    cdef Edges todo = unsent, seen_a, seen_b, dead_a = 0, dead_b = ~b, one = 1
    cdef int e, end
    while todo and unfilled[0]:
        e = lowest(todo)
        seen_a, seen_b = dead_a | (one << e), dead_b
        end = search(rows, flow, senders, e, unfilled[0], &seen_a, &seen_b)
        if end < 0:
            # No later path can pass through what a failed search reached.
            dead_a, dead_b = seen_a, seen_b
            todo &= ~dead_a
            continue
        augment(rows, flow, senders, e, end, unfilled)
        if flow.supply[e] == 0:
            todo ^= one << e
            unsent ^= one << e
    stuck_a[0], stuck_b[0] = dead_a, dead_b & b
    return unsent


cdef inline int search(
    Edges* rows, NarrowFlow* flow, Edges* senders, int source, Edges unfilled, Edges* seen_a, Edges* seen_b
) noexcept nogil:
    """The nearest edge of A in the residual graph that has an unfilled neighbour, or -1."""
    cdef int queue[NARROW]
    cdef int e, f, other, head = 0, tail = 1
    cdef Edges new_a, new_b
    if rows[source] & unfilled:
        return source
    queue[0] = source
    while head < tail:
        e = queue[head]
        head += 1
        new_b = rows[e] & ~seen_b[0]
        seen_b[0] |= new_b
        while new_b:
            f = lowest(new_b)
            new_b &= new_b - 1
            flow.sender[f] = e
            new_a = senders[f] & ~seen_a[0]
            seen_a[0] |= new_a
            while new_a:
                other = lowest(new_a)
                new_a &= new_a - 1
                flow.receiver[other] = f
                if rows[other] & unfilled:
                    return other
                queue[tail] = other
                tail += 1
    return -1


cdef inline void augment(
    Edges* rows, NarrowFlow* flow, Edges* senders, int source, int end, Edges* unfilled
) noexcept nogil:
    cdef double limit = flow.supply[source], sent = 0, part
    cdef Edges one = 1, targets = rows[end] & unfilled[0]
    cdef int f, e = end
    while e != source:
        f = flow.receiver[e]
        limit = min(limit, flow.amount[cell(one, e, f)])
        e = flow.sender[f]
    while targets and sent < limit:
        f = lowest(targets)
        targets &= targets - 1
        if limit - sent < flow.room[f]:
            part, sent = limit - sent, limit
            flow.room[f] -= part
        else:
            part = flow.room[f]
            sent = min(limit, sent + part)
            unfilled[0] ^= one << f
        add_flow(flow, senders, end, f, part)
    e = end
    while e != source:
        f = flow.receiver[e]
        flow.amount[cell(one, e, f)] -= sent
        senders[f] ^= <Edges>(flow.amount[cell(one, e, f)] == 0) << e
        e = flow.sender[f]
        add_flow(flow, senders, e, f, sent)
    flow.supply[source] -= sent


cdef inline void add_flow(NarrowFlow* flow, Edges* senders, int e, int f, double amount) noexcept nogil:
    cdef Edges one = 1
    # A product, not a branch. Stale amounts are finite, so it is 0 where there is no flow yet.
    flow.amount[cell(one, e, f)] = flow.amount[cell(one, e, f)] * <int>((senders[f] >> e) & 1) + amount
    senders[f] |= one << e


cdef inline void add_pair(
    const Subproblem* problem, Tally* tally, Edges a, Edges b, double weight_a, double weight_b
) noexcept nogil:
    cdef double span = sqrt(weight_a) + sqrt(weight_b)
    cdef int pair = UNOPPOSED
    tally.squared_length += span * span
    if problem.pair_a == NULL:
        return
    if a and b:
        pair = tally.pairs
        tally.pairs += 1
    while a:
        problem.pair_a[lowest(a)] = pair
        a &= a - 1
    while b:
        problem.pair_b[lowest(b)] = pair
        b &= b - 1


cdef inline double weigh(const double* weight, Edges edges) noexcept nogil:
    cdef double total = 0
    while edges:
        total += weight[lowest(edges)]
        edges &= edges - 1
    return total


cdef inline int cell(Edges width, int e, int f) noexcept nogil:
    return e * <int>(8 * sizeof(width)) + f


cdef inline int lowest(Edges edges) noexcept nogil:
    if Edges is Word:
        return lowest_of_one(edges)
    else:
        return lowest_of_two(edges)


cdef inline int highest(Edges edges) noexcept nogil:
    if Edges is Word:
        return highest_of_one(edges)
    else:
        return highest_of_two(edges)
