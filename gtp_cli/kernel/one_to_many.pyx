"""Compares one tree of a forest with others: through the split table where it serves, else pair by pair."""

cimport cython
from libc.math cimport NAN, isnan, sqrt
from libc.stdint cimport int64_t

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.restriction cimport Restriction
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.forest.view cimport ForestView
from gtp_cli.kernel.pair.metrics cimport GEODESIC, KUHNER_FELSENSTEIN, ROBINSON_FOULDS, Comparison, Metric
from gtp_cli.kernel.table.conflict_masks cimport ConflictMasks
from gtp_cli.kernel.table.metrics cimport TableComparison


@cython.final
cdef class Row(Scratch):
    def __cinit__(self, forest, table, space, bint for_geodesics, stop):
        self.trees = ForestView(forest)
        cdef int taxa = self.trees.most_taxa
        self.comparison = Comparison(taxa, space.leaf_edges, stop)
        self.pairwise, self.rooted, self.normalize = space.pairwise, space.rooted, space.normalize
        if self.pairwise:
            self.pruned_a, self.pruned_b = Restriction(taxa, taxa), Restriction(taxa, taxa)
            self.shared_a, self.shared_b = self.ints(taxa), self.ints(taxa)
            self.leaf_of_taxon = self.ints(self.trees.taxa)
        if table is not None:
            self.table = TableComparison(table)
            self.split_of_node, self.by_length = table.of_node, table.by_length
            self.sorted_split, self.sorted_length = table.sorted_split, table.sorted_length
            if for_geodesics and len(table.holders):
                self.conflicts = ConflictMasks(table.holders, taxa - 3 + self.rooted)

    cdef void start_from(self, Py_ssize_t index) noexcept nogil:
        cdef int64_t leaf, start = self.trees.leaf_start[index]
        if self.pairwise:
            for leaf in range(self.trees.leaf_start[self.index], self.trees.leaf_start[self.index + 1]):
                self.leaf_of_taxon[self.trees.leaf_taxon[leaf]] = 0
            for leaf in range(start, self.trees.leaf_start[index + 1]):
                self.leaf_of_taxon[self.trees.leaf_taxon[leaf]] = leaf - start + 1
        self.index, self.a, self.is_indexed = index, self.trees.tree(index), False
        if self.table is not None:
            self.table.start_from(index)
        if self.conflicts is not None:
            self.conflicts.start_from(&self.a, &self.by_length[self.trees.start[index]])

    cdef int compare(self, Py_ssize_t first, Py_ssize_t end, Metric metric, double* values) except -1 nogil:
        cdef Py_ssize_t column
        cdef TreeView b
        cdef double value
        cdef bint by_table = self.conflicts is not None if metric == GEODESIC else self.table is not None
        if by_table:
            self.table.compare(first, end, metric, values)
        if by_table and metric == ROBINSON_FOULDS:
            return 0
        for column in range(first, end):
            value = values[column - first] if by_table else NAN
            if metric == GEODESIC and not isnan(value):
                b = self.trees.tree(column)
                value += self.conflicts.detour(&b, &self.split_of_node[self.trees.start[column]])
            if isnan(value):
                value = self.pair_by_pair(column, metric)
            elif metric == GEODESIC or metric == KUHNER_FELSENSTEIN:
                value = sqrt(value)
            values[column - first] = value
        return 0

    cdef double pair_by_pair(self, Py_ssize_t column, Metric metric) except -1 nogil:
        cdef TreeView b = self.trees.tree(column)
        cdef int count
        if self.pairwise:
            count = self.shared_taxa(column)
            if count < 3:
                return NAN
            self.pruned_a.restrict(&self.a, self.shared_a, count, self.rooted)
            self.pruned_b.restrict(&b, self.shared_b, count, self.rooted)
            if self.normalize:
                self.pruned_a.normalize(self.comparison.leaf_edges)
                self.pruned_b.normalize(self.comparison.leaf_edges)
            self.comparison.start_from(&self.pruned_a.tree)
            b = self.pruned_b.tree
        elif not self.is_indexed:
            self.comparison.start_from(&self.a)
            self.is_indexed = True
        return self.comparison.distance(&b, metric)

    cdef int shared_taxa(self, Py_ssize_t column) noexcept nogil:
        """Lists them by their leaves in each of the two trees, and counts them."""
        cdef const int* taxon = &self.trees.leaf_taxon[self.trees.leaf_start[column]]
        cdef int leaf, own, count = 0
        for leaf in range(self.trees.leaf_start[column + 1] - self.trees.leaf_start[column]):
            own = self.leaf_of_taxon[taxon[leaf]]
            self.shared_a[count], self.shared_b[count] = own - 1, leaf
            count += own > 0
        return count

    cdef bint detour_exceeds(self, Py_ssize_t column, double limit) noexcept nogil:
        """Whether the squared geodesic is surely more than `limit` above the squared Kuhner-Felsenstein."""
        cdef int64_t start = self.trees.start[column], edges = self.trees.start[column + 1] - start - 1
        return self.conflicts is not None and self.conflicts.exceeds(
            limit, &self.sorted_split[start], &self.sorted_length[start], edges
        )
