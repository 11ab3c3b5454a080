"""A geodesic as one line of JSON, in full. The schema is in docs/reference.md."""

cimport cython
from libc.math cimport floor, isnan
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from gtp_cli.kernel.geodesic.explanation cimport (
    EDGE, LEAF, MOST_DIFFERENCES, TOPOLOGY, Difference, name_of_kind,
)
from gtp_cli.kernel.geodesic.moves cimport Move, set_to_landing, set_to_sisters
from gtp_cli.kernel.geodesic.swaps cimport EdgeList, Swap
from gtp_cli.kernel.geodesic.taxon_sets cimport LeafOrder, named_side
from gtp_cli.kernel.interrupts cimport spend
from gtp_cli.text.numbers cimport WIDEST_NUMBER
from gtp_cli.writing.geodesics.writer cimport DetailedWriter

cdef enum:
    SCHEMA_VERSION = 1
    WORK_A_NAME = 10  # in the units of interrupts.pxd
    CACHE_BITS = 12  # The cache of spelt lengths has 2^12 places.


# An edge length, with its text.
cdef struct Spelt:
    uint64_t bits
    int size  # 0 for an empty place
    char text[WIDEST_NUMBER]


@cython.final
cdef class JsonWriter(DetailedWriter):
    cdef Spelt* cache

    def __cinit__(self, forest, space, spelling, stop):
        self.cache = <Spelt*>self.take(1 << CACHE_BITS, sizeof(Spelt))

    cdef int describe(self) except -1 nogil:
        self.explanation.find(self.geodesic, self.geodesics.rooted)
        self.heading()
        self.number(', "distance": ', self.geodesic.length)
        self.flag(', "rooted": ', self.geodesics.rooted)
        self.flag(', "leaf_edges": ', self.geodesics.leaf_edges)
        self.taxa.set_to(self.order_a, 0)
        self.names(', "taxa": ')
        self.number(', "squared_parts": {"leaf": ', self.geodesic.squared_leaf)
        self.number(', "common": ', self.geodesic.squared_common)
        self.number(', "changing": ', self.geodesic.squared_changing)
        self.out.text("}")
        self.support()
        self.common_edges()
        self.edges(', "unopposed": {"dropped": ', self.geodesic.unopposed.dropped, self.order_a)
        self.edges(', "added": ', self.geodesic.unopposed.added, self.order_b)
        self.out.text("}")
        if self.traces is not None:
            self.out.label(', "trace": ', self.traces, self.place)
        self.leaves()
        self.largest()
        self.rate()
        self.moved()
        return self.out.text("}\n")

    cdef int describe_missing(self, bint is_gap) except -1 nogil:
        self.heading()
        return self.out.text(', "distance": null}\n')

    cdef int heading(self) except -1 nogil:
        self.out.integer('{"schema_version": ', SCHEMA_VERSION)
        self.out.label(', "tree_a": ', self.tree_names, self.first)
        return self.out.label(', "tree_b": ', self.tree_names, self.second)

    cdef int support(self) except -1 nogil:
        cdef Swap swap
        cdef int i
        self.out.text(', "support": [')
        for i in range(self.geodesic.swap_count):
            swap = self.geodesic.swaps[i]
            self.open_item(i)
            self.number('"lambda": ', swap.fraction)
            self.number(', "dropped_norm": ', swap.dropped.norm)
            self.number(', "added_norm": ', swap.added.norm)
            self.edges(', "dropped": ', swap.dropped, self.order_a)
            self.edges(', "added": ', swap.added, self.order_b)
            self.out.text("}")
        return self.out.text("]")

    cdef int common_edges(self) except -1 nogil:
        cdef int i, node
        self.out.text(', "common": [')
        for i in range(self.geodesic.common.count):
            node = self.geodesic.common.nodes[i]
            self.open_edge(i, self.order_a, node)
            self.lengths(self.geodesic.a.length[node], self.geodesic.b.length[self.geodesic.partner[node]])
        return self.out.text("]")

    cdef int leaves(self) except -1 nogil:
        cdef int leaf
        self.out.text(', "leaves": [')
        for leaf in range(self.geodesic.a.taxa if self.geodesics.leaf_edges else 0):
            self.open_item(leaf)
            self.out.label('"taxon": ', self.taxon_names, self.geodesics.taxon_of_leaf[leaf])
            self.lengths(self.geodesic.a.leaf_length[leaf], self.geodesic.b.leaf_length[leaf])
        return self.out.text("]")

    cdef int largest(self) except -1 nogil:
        cdef const Difference* difference
        cdef int i
        self.out.text(', "largest": [')
        for i in range(min(self.explanation.count, <int>MOST_DIFFERENCES)):
            difference = &self.explanation.largest[i]
            self.open_item(i)
            self.out.text('"kind": "')
            self.out.text(name_of_kind(difference.kind))
            self.number('", "share": ', difference.share)
            if difference.kind == TOPOLOGY:
                self.out.text(', "taxa": []')
            else:
                self.explanation.set_to_taxa(self.taxa, difference)
                self.names(', "taxa": ')
            if difference.kind in (LEAF, EDGE):
                self.lengths(difference.length_a, difference.length_b)
            else:
                self.out.text(', "length_a": null, "length_b": null}')
        return self.out.text("]")

    cdef int rate(self) except -1 nogil:
        if isnan(self.explanation.rate.ratio):
            self.out.text(', "rate": null')
        else:
            self.number(', "rate": ', self.explanation.rate.ratio)
        return self.number(', "rate_share": ', self.explanation.rate.share)

    cdef int moved(self) except -1 nogil:
        cdef const Move* move
        cdef int i
        if not self.explanation.has_moves:
            return self.out.text(', "moved": null')
        self.out.text(', "moved": [')
        for i in range(self.explanation.moves.count):
            move = self.explanation.moves.ranked(i)
            self.open_item(i)
            self.taxa.set_to(self.order_a, move.in_a.subtree)
            self.names('"taxa": ')
            set_to_sisters(self.taxa, self.order_a, move.in_a)
            self.names(', "beside_a": ')
            set_to_sisters(self.taxa, self.order_b, move.in_b)
            self.names(', "beside_b": ')
            self.number(', "share": ', self.explanation.share_of(move.part))
            set_to_landing(self.taxa, self.order_b, move)
            self.names(', "lands_beside": ')
            self.out.text("}")
        return self.out.text("]")

    cdef int lengths(self, double in_a, double in_b) except -1 nogil:
        """Append the lengths of an edge in the two trees, and close its object."""
        self.length(', "length_a": ', in_a)
        self.length(', "length_b": ', in_b)
        return self.out.text("}")

    cdef int edges(self, const char* key, EdgeList edges, LeafOrder order) except -1 nogil:
        """Append a list of edges of the tree of `order`, each with its taxa and its length."""
        cdef int i
        self.out.text(key)
        self.out.text("[")
        for i in range(edges.count):
            self.open_edge(i, order, edges.nodes[i])
            self.length(', "length": ', order.tree.length[edges.nodes[i]])
            self.out.text("}")
        return self.out.text("]")

    cdef inline int open_edge(self, int index, LeafOrder order, int node) except -1 nogil:
        """Begin the object of an edge that has this index in its list, and append its taxa."""
        self.open_item(index)
        self.taxa.set_to(order, named_side(&order.tree, node, self.geodesics.rooted))
        return self.names('"taxa": ')

    cdef inline int open_item(self, int index) except -1 nogil:
        """Begin the object that has this index in its list."""
        return self.out.text(", {") if index else self.out.text("{")

    cdef inline int names(self, const char* key) except -1 nogil:
        """Append the list of the names in `self.taxa`, which is never empty."""
        cdef int leaf = self.taxa.first_from(0)
        spend(&self.interrupts, WORK_A_NAME * self.taxa.size + self.taxa.words)
        self.out.text(key)
        self.out.label("[", self.taxon_names, self.geodesics.taxon_of_leaf[leaf])
        leaf = self.taxa.first_from(leaf + 1)
        while leaf >= 0:
            self.out.label(", ", self.taxon_names, self.geodesics.taxon_of_leaf[leaf])
            leaf = self.taxa.first_from(leaf + 1)
        return self.out.text("]")

    cdef inline int number(self, const char* key, double value) except -1 nogil:
        """Append a number as Python's json does, which writes a whole one with ".0" unless it is huge."""
        self.out.shortest(key, value)
        return self.out.text(".0") if value < 1e16 and value == floor(value) else 0

    cdef inline int length(self, const char* key, double value) except -1 nogil:
        """Append an edge length. Its text is cached, because a tree's lengths recur in each of its pairs."""
        cdef uint64_t bits
        memcpy(&bits, &value, sizeof(bits))
        # The product with 2^64 / φ is Fibonacci hashing.
        cdef Spelt* spelt = &self.cache[(bits * 0x9E3779B97F4A7C15ULL) >> (64 - CACHE_BITS)]
        self.out.text(key)
        cdef Py_ssize_t start = self.out.size()
        if spelt.size and spelt.bits == bits:
            self.out.reserve(WIDEST_NUMBER)
            memcpy(self.out.end, spelt.text, WIDEST_NUMBER)
            self.out.end += spelt.size
        else:
            self.number("", value)
            spelt.bits, spelt.size = bits, self.out.size() - start
            memcpy(spelt.text, self.out.start + start, WIDEST_NUMBER)
        return 0

    cdef inline int flag(self, const char* key, bint value) except -1 nogil:
        self.out.text(key)
        return self.out.text("true") if value else self.out.text("false")
