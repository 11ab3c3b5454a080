"""Finds the geodesics between the trees of a forest, one after another, without the GIL."""

cimport cython
from libc.stdint cimport int64_t

from gtp_cli.kernel.forest.restriction cimport Restriction, rescale
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.forest.view cimport ForestView
from gtp_cli.kernel.geodesic.swaps cimport FullGeodesic, GeodesicFinder


@cython.final
cdef class ForestGeodesics(Scratch):
    def __cinit__(self, forest, space, stop):
        self.trees = ForestView(forest)
        cdef int leaf, taxa = self.trees.most_taxa
        self.geodesic, self.finder = FullGeodesic(taxa), GeodesicFinder(taxa, stop)
        self.rooted, self.leaf_edges, self.pairwise = space.rooted, space.leaf_edges, space.pairwise
        self.normalize, self.only_length = space.normalize, space.only_length
        self.last_first = self.last_second = -1
        self.taxon_of_leaf = self.ints(taxa)
        for leaf in range(taxa):
            self.taxon_of_leaf[leaf] = leaf
        if self.pairwise:
            self.pruned_a, self.pruned_b = Restriction(taxa, taxa), Restriction(taxa, taxa)
            self.shared_a, self.shared_b = self.ints(taxa), self.ints(taxa)

    cdef bint find(self, Py_ssize_t first, Py_ssize_t second) except -1 nogil:
        """Compute the geodesic between two trees, and store it in `geodesic`.

        Return False if the trees share fewer than 3 taxa, so that there is no geodesic.
        """
        cdef int taxa
        cdef double only_length
        # A long description is written in chunks, and each chunk asks for the same geodesic.
        if first == self.last_first and second == self.last_second:
            return True
        self.last_first = self.last_second = -1
        self.geodesic.a, self.geodesic.b = self.trees.tree(first), self.trees.tree(second)
        if self.pairwise:
            taxa = self.list_shared_taxa(first, second)
            if taxa < 3:
                return False
            only_length = self.only_length if taxa < max(self.geodesic.a.taxa, self.geodesic.b.taxa) else 0
            self.pruned_a.restrict(&self.geodesic.a, self.shared_a, taxa, self.rooted)
            self.pruned_b.restrict(&self.geodesic.b, self.shared_b, taxa, self.rooted)
            self.geodesic.a, self.geodesic.b = self.pruned_a.tree, self.pruned_b.tree
            rescale(&self.geodesic.a, only_length, self.normalize, self.leaf_edges)
            rescale(&self.geodesic.b, only_length, self.normalize, self.leaf_edges)
        self.finder.find(self.geodesic, self.leaf_edges)
        self.last_first, self.last_second = first, second
        return True

    cdef int list_shared_taxa(self, Py_ssize_t first, Py_ssize_t second) noexcept nogil:
        """List the taxa that two trees share, and return their number.

        Each tree must have its own taxa in rising order.
        """
        cdef int64_t start_a = self.trees.leaf_start[first], start_b = self.trees.leaf_start[second]
        cdef int taxon_a, taxon_b, leaf_a = 0, leaf_b = 0, count = 0
        while leaf_a < self.geodesic.a.taxa and leaf_b < self.geodesic.b.taxa:
            taxon_a = self.trees.leaf_taxon[start_a + leaf_a]
            taxon_b = self.trees.leaf_taxon[start_b + leaf_b]
            self.shared_a[count], self.shared_b[count], self.taxon_of_leaf[count] = leaf_a, leaf_b, taxon_a
            count += taxon_a == taxon_b
            leaf_a += taxon_a <= taxon_b
            leaf_b += taxon_b <= taxon_a
        return count
