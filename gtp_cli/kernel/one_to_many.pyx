"""Compares one tree of a forest with other trees.

It uses the split table if there is one, and otherwise goes pair by pair.
"""

cimport cython
from libc.math cimport NAN, isnan, sqrt
from libc.stdint cimport int64_t

from gtp_cli.kernel.forest.layout cimport TreeView
from gtp_cli.kernel.forest.pruning cimport Pruning
from gtp_cli.kernel.forest.restriction cimport equalize, normalize
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.forest.view cimport ForestView
from gtp_cli.kernel.pair.metrics cimport (
    GEODESIC, KUHNER_FELSENSTEIN, NORMALIZED_ROBINSON_FOULDS, ROBINSON_FOULDS, PairWorkspace, Metric,
    normalized_rf,
)
from gtp_cli.kernel.splits.conflict_lists cimport ConflictLists
from gtp_cli.kernel.splits.conflict_masks cimport ConflictMasks
from gtp_cli.kernel.splits.metrics cimport Strip, TableComparison


@cython.final
cdef class OneToMany(Scratch):
    """The workspace in which one tree of a forest, the row tree, is compared with others."""

    def __cinit__(self, forest, table, space, bint for_geodesics, stop):
        self.trees = ForestView(forest)
        self.index = -1
        cdef int taxa = self.trees.most_taxa
        self.workspace = PairWorkspace(taxa, space.leaf_edges, stop)
        self.pairwise, self.rooted, self.normalize = space.pairwise, space.rooted, space.normalize
        self.only_length = space.only_length
        if self.pairwise:
            self.pruning_a, self.pruning_b = Pruning(taxa), Pruning(taxa)
            self.shared_a, self.shared_b = self.ints(taxa), self.ints(taxa)
            self.leaf_of_taxon = self.ints(self.trees.taxa)
        if table is None:
            return
        self.table = TableComparison(table)
        if for_geodesics and table.masks is None:
            self.lists, self.split_of_node = ConflictLists(table.numbered, taxa), table.numbered.of_node
        elif for_geodesics:
            holders, self.split_of_node, self.by_length, self.sorted_split, self.sorted_length = table.masks
            self.masks = ConflictMasks(holders, taxa - 3 + self.rooted)

    cdef void start_from(self, Py_ssize_t index) noexcept nogil:
        """Make the tree at `index` the row tree."""
        cdef int64_t leaf, start = self.trees.leaf_start[index], before = max(self.index, 0)
        if index == self.index:
            return
        if self.pairwise:
            for leaf in range(self.trees.leaf_start[before], self.trees.leaf_start[before + 1]):
                self.leaf_of_taxon[self.trees.leaf_taxon[leaf]] = 0
            for leaf in range(start, self.trees.leaf_start[index + 1]):
                self.leaf_of_taxon[self.trees.leaf_taxon[leaf]] = leaf - start + 1
        self.index, self.a, self.is_indexed = index, self.trees.tree(index), False
        if self.table is not None:
            self.table.start_from(index)
        if self.masks is not None:
            self.masks.start_from(&self.a, &self.by_length[self.trees.start[index]])
        if self.lists is not None:
            self.lists.start_from(&self.a, &self.split_of_node[self.trees.start[index]])

    cdef int compare_strips(
        self, const Strip* strips, Py_ssize_t count, Metric metric, double* values
    ) except -1 nogil:
        """Write the distances of all pairs in `count` strips to `values`, in order."""
        cdef Py_ssize_t i
        if self.table is not None and metric != NORMALIZED_ROBINSON_FOULDS:
            self.table.sum_columns(strips, count, metric, values)
        for i in range(count):
            self.start_from(strips[i].row)
            self.compare(strips[i].first, strips[i].end, metric, values)
            values += strips[i].end - strips[i].first
        return 0

    cdef int compare(self, Py_ssize_t first, Py_ssize_t end, Metric metric, double* values) except -1 nogil:
        """Write the distances from the row tree to the trees from `first` up to `end`.

        If there is a split table, `values` must already hold the sums over the table's columns.
        """
        cdef Py_ssize_t column
        cdef TreeView b
        cdef const int* splits
        cdef double value
        if self.table is not None and metric == NORMALIZED_ROBINSON_FOULDS:
            self.table.compare(first, end, ROBINSON_FOULDS, values)
            for column in range(first, end):
                b = self.trees.tree(column)
                values[column - first] = normalized_rf(values[column - first], self.a.nodes, b.nodes)
            return 0
        if self.table is not None:
            self.table.compare(first, end, metric, values)
            if metric == ROBINSON_FOULDS:
                return 0
        for column in range(first, end):
            value = NAN if self.table is None else values[column - first]
            if metric == GEODESIC and not isnan(value):
                b, splits = self.trees.tree(column), &self.split_of_node[self.trees.start[column]]
                if self.masks is None:
                    value += self.lists.detour(&b, splits)
                else:
                    value += self.masks.detour(&b, splits)
            if isnan(value):
                value = self.pair_by_pair(column, metric)
            elif metric == GEODESIC or metric == KUHNER_FELSENSTEIN:
                value = sqrt(value)
            values[column - first] = value
        return 0

    cdef double pair_by_pair(self, Py_ssize_t column, Metric metric) except -1 nogil:
        """Return the distance from the row tree to one other tree, without the split table.

        Under pairwise pruning, both trees are first pruned to the taxa that they share.
        """
        cdef TreeView a, b = self.trees.tree(column)
        cdef int count = self.shared_taxa(column) if self.pairwise else b.taxa
        if count < 3:
            return NAN
        if self.pairwise and (self.normalize or count < max(self.a.taxa, b.taxa)):
            a = self.pruning_a.prune(&self.a, self.shared_a, count, self.rooted)
            b = self.pruning_b.prune(&b, self.shared_b, count, self.rooted)
            if self.only_length and count < max(self.a.taxa, self.trees.tree(column).taxa):
                equalize(&a, self.only_length)
                equalize(&b, self.only_length)
            if self.normalize:
                normalize(&a, self.workspace.leaf_edges)
                normalize(&b, self.workspace.leaf_edges)
            self.workspace.start_from(&a)
            self.is_indexed = False
        elif not self.is_indexed:
            self.workspace.start_from(&self.a)
            self.is_indexed = True
        return self.workspace.distance(&b, metric)

    cdef int shared_taxa(self, Py_ssize_t column) noexcept nogil:
        """List the leaves of the taxa that the row tree shares with another tree, and return their number."""
        cdef const int* taxon = &self.trees.leaf_taxon[self.trees.leaf_start[column]]
        cdef int leaf, own, count = 0
        for leaf in range(self.trees.leaf_start[column + 1] - self.trees.leaf_start[column]):
            own = self.leaf_of_taxon[taxon[leaf]]
            self.shared_a[count], self.shared_b[count] = own - 1, leaf
            count += own > 0
        return count

    cdef bint detour_exceeds(self, Py_ssize_t column, double limit) noexcept nogil:
        """Return whether the squared geodesic surely exceeds the squared Kuhner-Felsenstein distance by
        `limit`.
        """
        cdef int64_t start = self.trees.start[column], edges = self.trees.start[column + 1] - start - 1
        return self.masks is not None and self.masks.exceeds(
            limit, &self.sorted_split[start], &self.sorted_length[start], edges
        )
