"""Writes each tree's lengths and splits into the arrays of a split_table.SplitTable."""

from libc.stdint cimport int64_t

from gtp_cli.kernel.forest.layout cimport Word
from gtp_cli.kernel.forest.view cimport ForestView


def fill_table(table, forest, const int[::1] place, int frequent):
    cdef ForestView trees = ForestView(forest)
    cdef const int[::1] of_node = table.numbered.of_node
    cdef double[:, ::1] columns = table.columns, sums = table.rare_sums
    cdef Word[:, ::1] bits = table.bits
    cdef int64_t[::1] rare_start = table.rare_start, unmarked_start = table.unmarked_start
    cdef int[::1] rare_split = table.rare_split
    cdef double[::1] rare_length = table.rare_length
    cdef int64_t tree, node, count = 0
    cdef int rank, marked = 64 * bits.shape[1]
    for tree in range(trees.count):
        for node in range(trees.start[tree], trees.start[tree + 1]):
            rank = place[of_node[node]]
            if rank < frequent:
                columns[tree, trees.taxa + rank] = trees.length[node]
            if rank < marked:
                bits[tree, rank >> 6] |= <Word>1 << (rank & 63)
            rare_split[count], rare_length[count] = of_node[node], trees.length[node]
            count += frequent <= rank < marked
        unmarked_start[tree] = count
        for node in range(trees.start[tree], trees.start[tree + 1]):
            rare_split[count], rare_length[count] = of_node[node], trees.length[node]
            count += place[of_node[node]] >= marked
        rare_start[tree + 1] = count
        for node in range(rare_start[tree], count):
            sums[tree, 0] += rare_length[node]
            sums[tree, 1] += rare_length[node] * rare_length[node]
