# The extension problem for sets of edges that fit in one or two words, as a maximum flow by Dinic's method.
#
# The tree edges are the vertices of the network. The source gives each edge of A a *supply* in proportion to
# its weight, each edge of B passes at most its weight on to the sink, and arcs without limit lead from A to
# the incompatible edges of B. A minimum cut is then the paper's minimum weight vertex cover.
#
# All of it is inline, to be compiled into small_support.pyx.

from gtp_cli.kernel.extension.edge_sets cimport (
    SMALL, Edges, lowest, lowest_of_one, only, union_over, word_of, words_in,
)
from gtp_cli.kernel.extension.problem cimport LEAST_WEIGHT, NEGLIGIBLE, SHORTFALL
from gtp_cli.kernel.forest.layout cimport Word


cdef struct SmallFlow:
    double supply[SMALL]  # what an edge of A has still to send
    double residual[SMALL]  # the residual capacity from an edge of B to the sink
    int path_a[SMALL]  # the augmenting path: path_a[k] is to send more to path_b[k],
    int path_b[SMALL]  # and path_a[k + 1] as much less
    double amount[SMALL * SMALL]  # valid only where the arc is in SENDERS and RECEIVERS


# The graph and the flow's arcs lie in one array of sets, since a struct cannot hold a fused type.
cdef enum:
    ROWS = 0  # by edge of A: the edges of B that it is incompatible with
    COLUMNS = SMALL
    RECEIVERS = 2 * SMALL  # by edge of A
    SENDERS = 3 * SMALL
    LEVELS_A = 4 * SMALL  # by distance from the edges that have supply left
    LEVELS_B = 5 * SMALL + 1
    SETS = 6 * SMALL + 2


cdef inline double reset_residuals(
    SmallFlow* flow, Edges* sets, Edges b, const double* weight
) noexcept nogil:
    """Start with no flow into the edges `b`, and return their total weight.

    Each of these edges then has its own weight as residual capacity.
    """
    cdef double total = 0
    cdef Word part
    cdef int word, f
    for word in range(words_in(b)):
        part = word_of(b, word)
        while part:
            f = 64 * word + lowest_of_one(part)
            part &= part - 1
            flow.residual[f] = weight[f]
            total += weight[f]
            sets[SENDERS + f] = 0
    return total


cdef inline Edges extend(
    SmallFlow* flow, Edges* sets, Edges a, Edges b,
    const double* weight_a, const double* weight_b, double total_a, double total_b,
) noexcept nogil:
    """Solve the extension problem for the support pair (a, b).

    A solution cuts the pair into an earlier pair (C1, D1) and a later pair (C2, D2). Return C2, or the empty
    set if there is no solution. The supply that cannot be sent reaches exactly C2 and its neighbours D2, so
    the minimum cover consists of C1 and D2.

    `reset_residuals` must have been called first.
    """
    cdef Edges todo, unfilled = b, unsent = 0, late
    cdef double share = (1 + SHORTFALL) / total_a
    cdef bint doubtful = False
    cdef Word part
    cdef int word, e, f
    for word in range(words_in(a)):
        part = word_of(a, word)
        while part:
            e = 64 * word + lowest_of_one(part)
            part &= part - 1
            send_greedily(flow, sets, e, weight_a[e] * share * total_b + LEAST_WEIGHT, &unsent, &unfilled)
    late = send_rest(flow, sets, b, &unsent, unfilled) if unfilled else 0
    if late:
        return late

    # B is saturated. The supply that is left is the planned shortfall, unless it is a real part of some very
    # light edge.
    todo = unsent
    while todo:
        e = lowest(todo)
        todo &= todo - 1
        doubtful |= flow.supply[e] > NEGLIGIBLE * weight_a[e] * share * total_b
    if not doubtful:
        return 0
    todo = b
    while todo:
        f = lowest(todo)
        todo &= todo - 1
        flow.residual[f] = 4 * SHORTFALL * weight_b[f] + LEAST_WEIGHT
    return send_rest(flow, sets, b, &unsent, b)


cdef inline void send_greedily(
    SmallFlow* flow, Edges* sets, int e, double supply, Edges* unsent, Edges* unfilled
) noexcept nogil:
    """Send the supply of edge e to its neighbours, as part of the greedy initial flow.

    The neighbours are filled in the order of their numbers, in which the edges with the fewest conflicts come
    first.
    """
    cdef Edges before = unfilled[0], targets = sets[ROWS + e] & before, sender = only(e, before), others
    cdef double residual
    cdef int f
    while targets:
        f = lowest(targets)
        others = targets & (targets - 1)
        residual = flow.residual[f]
        sets[SENDERS + f] |= sender
        if supply < residual:
            arc(flow, sets, e, f)[0] = supply
            flow.residual[f] = residual - supply
            sets[RECEIVERS + e] = before ^ unfilled[0] ^ targets ^ others
            return
        arc(flow, sets, e, f)[0] = residual
        supply -= residual
        unfilled[0] ^= targets ^ others
        targets = others
    sets[RECEIVERS + e] = before ^ unfilled[0]
    flow.supply[e] = supply
    unsent[0] |= sender


cdef inline Edges send_rest(
    SmallFlow* flow, Edges* sets, Edges b, Edges* unsent, Edges unfilled
) noexcept nogil:
    """Augment the flow to a maximum, along shortest paths.

    Return the edges of A that the unsent supply can reach, or the empty set if B is saturated.
    """
    cdef Edges* levels_a = sets + LEVELS_A
    cdef Edges* levels_b = sets + LEVELS_B
    cdef Edges seen_a, unseen_b
    cdef int depth, end
    while unfilled:
        levels_a[0] = seen_a = unsent[0]
        unseen_b, depth = b, 0
        while True:
            levels_b[depth] = union_over(levels_a[depth], sets + ROWS) & unseen_b
            if levels_b[depth] & unfilled:
                break
            unseen_b ^= levels_b[depth]
            levels_a[depth + 1] = union_over(levels_b[depth], sets + SENDERS) & ~seen_a
            depth += 1
            if not levels_a[depth]:
                return seen_a
            seen_a |= levels_a[depth]
        while levels_a[0] and levels_b[depth] & unfilled:
            end = flow.path_b[depth] = lowest(levels_b[depth] & unfilled)
            if trace_back(flow, sets, depth):
                augment(flow, sets, depth)
                unfilled ^= only(end, b) & -<Edges>(flow.residual[end] == 0)
                levels_a[0] ^= only(flow.path_a[0], b) & -<Edges>(flow.supply[flow.path_a[0]] == 0)
        unsent[0] = levels_a[0]
    return 0


cdef inline bint trace_back(SmallFlow* flow, Edges* sets, int depth) noexcept nogil:
    """Find an augmenting path, back from path_b[depth], and return whether there is one.

    Dead ends are removed from their level.
    """
    cdef Edges ways
    cdef int e, level = depth
    while level <= depth:
        ways = sets[COLUMNS + flow.path_b[level]] & sets[LEVELS_A + level]
        if not ways:
            sets[LEVELS_B + level] ^= only(flow.path_b[level], ways)
            level += 1
            continue
        e = flow.path_a[level] = lowest(ways)
        if level == 0:
            return True
        ways = sets[RECEIVERS + e] & sets[LEVELS_B + level - 1]
        if not ways:
            sets[LEVELS_A + level] ^= only(e, ways)
            continue
        level -= 1
        flow.path_b[level] = lowest(ways)
    return False


cdef inline void augment(SmallFlow* flow, Edges* sets, int depth) noexcept nogil:
    """Send as much flow as the path in `path_a` and `path_b` can carry."""
    cdef double sent = min(flow.supply[flow.path_a[0]], flow.residual[flow.path_b[depth]])
    cdef double* amount
    cdef Edges emptied = 0
    cdef int level, e, f
    for level in range(depth):
        sent = min(sent, arc(flow, sets, flow.path_a[level + 1], flow.path_b[level])[0])
    flow.supply[flow.path_a[0]] -= sent
    flow.residual[flow.path_b[depth]] -= sent
    for level in range(depth + 1):
        e, f = flow.path_a[level], flow.path_b[level]
        amount = arc(flow, sets, e, f)
        # A product is faster than a branch here. Stale amounts are finite, so it is 0 where there is no arc
        # yet.
        amount[0] = amount[0] * <int>((sets[SENDERS + f] & only(e, emptied)) != 0) + sent
        sets[SENDERS + f] |= only(e, emptied)
        sets[RECEIVERS + e] |= only(f, emptied)
        if level < depth:
            e = flow.path_a[level + 1]
            amount = arc(flow, sets, e, f)
            amount[0] -= sent
            emptied = -<Edges>(amount[0] == 0)
            sets[SENDERS + f] ^= only(e, emptied) & emptied
            sets[RECEIVERS + e] ^= only(f, emptied) & emptied


cdef inline double* arc(SmallFlow* flow, Edges* sets, int e, int f) noexcept nogil:
    """Return where the flow from e to f is kept.

    Rows are only as long as the sets are wide, which keeps small problems within the cache.
    """
    return &flow.amount[64 * words_in(sets[0]) * e + f]
