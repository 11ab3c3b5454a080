"""An arrays.Forest, for use without the GIL."""

cimport cython


@cython.final
cdef class ForestView:
    def __cinit__(self, forest):
        self.start = forest.start
        self.parent = forest.parent
        self.size = forest.size
        self.length = forest.length
        self.leaf_start = forest.leaf_start
        self.leaf_taxon = forest.leaf_taxon
        self.leaf_parent = forest.leaf_parent
        self.leaf_length = forest.leaf_length
        self.count, self.taxa = len(forest), forest.taxon_count
        self.most_taxa = forest.most_taxa
