"""A geodesic as one line of JSON, in full. The schema is in docs/reference.md."""

cimport cython
from libc.math cimport floor, isnan

from gtp_cli.kernel.interrupts cimport spend
from gtp_cli.kernel.route.explanation cimport (
    EDGE, LEAF, MOST_DIFFERENCES, TOPOLOGY, Difference, name_of_kind,
)
from gtp_cli.kernel.route.moves cimport Move, set_to_landing, set_to_sisters
from gtp_cli.kernel.route.route cimport EdgeList, Swap
from gtp_cli.kernel.route.taxon_sets cimport LeafOrder, named_side
from gtp_cli.writing.paths.writer cimport DetailedWriter

cdef enum:
    SCHEMA_VERSION = 1
    WORK_A_NAME = 10  # in the units of interrupts.pxd


@cython.final
cdef class JsonWriter(DetailedWriter):
    cdef int describe(self) except -1 nogil:
        self.explanation.find(self.route, self.routes.rooted)
        self.heading()
        self.number(', "distance": ', self.route.length)
        self.flag(', "rooted": ', self.routes.rooted)
        self.flag(', "leaf_edges": ', self.routes.leaf_edges)
        self.taxa.set_to(self.order_a, 0)
        self.names(', "taxa": ')
        self.number(', "squared_parts": {"leaf": ', self.route.squared_leaf)
        self.number(', "common": ', self.route.squared_common)
        self.number(', "changing": ', self.route.squared_changing)
        self.out.text("}")
        self.support()
        self.common_edges()
        self.edges(', "unopposed": {"dropped": ', self.route.unopposed.dropped, self.order_a)
        self.edges(', "added": ', self.route.unopposed.added, self.order_b)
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
        for i in range(self.route.swap_count):
            swap = self.route.swaps[i]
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
        for i in range(self.route.common.count):
            node = self.route.common.nodes[i]
            self.open_edge(i, self.order_a, node)
            self.lengths(self.route.a.length[node], self.route.b.length[self.route.partner[node]])
        return self.out.text("]")

    cdef int leaves(self) except -1 nogil:
        cdef int leaf
        self.out.text(', "leaves": [')
        for leaf in range(self.route.a.taxa if self.routes.leaf_edges else 0):
            self.open_item(leaf)
            self.out.label('"taxon": ', self.taxon_names, self.routes.taxon_of_leaf[leaf])
            self.lengths(self.route.a.leaf_length[leaf], self.route.b.leaf_length[leaf])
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
        self.number(', "length_a": ', in_a)
        self.number(', "length_b": ', in_b)
        return self.out.text("}")

    cdef int edges(self, const char* key, EdgeList edges, LeafOrder order) except -1 nogil:
        """Append a list of edges of the tree of `order`, each with its taxa and its length."""
        cdef int i
        self.out.text(key)
        self.out.text("[")
        for i in range(edges.count):
            self.open_edge(i, order, edges.nodes[i])
            self.number(', "length": ', order.tree.length[edges.nodes[i]])
            self.out.text("}")
        return self.out.text("]")

    cdef inline int open_edge(self, int index, LeafOrder order, int node) except -1 nogil:
        """Begin the object of an edge that has this index in its list, and append its taxa."""
        self.open_item(index)
        self.taxa.set_to(order, named_side(&order.tree, node, self.routes.rooted))
        return self.names('"taxa": ')

    cdef inline int open_item(self, int index) except -1 nogil:
        """Begin the object that has this index in its list."""
        return self.out.text(", {") if index else self.out.text("{")

    cdef inline int names(self, const char* key) except -1 nogil:
        """Append the list of the names in `self.taxa`, which is never empty."""
        cdef int leaf = self.taxa.first_from(0)
        spend(&self.interrupts, WORK_A_NAME * self.taxa.size + self.taxa.words)
        self.out.text(key)
        self.out.label("[", self.taxon_names, self.routes.taxon_of_leaf[leaf])
        leaf = self.taxa.first_from(leaf + 1)
        while leaf >= 0:
            self.out.label(", ", self.taxon_names, self.routes.taxon_of_leaf[leaf])
            leaf = self.taxa.first_from(leaf + 1)
        return self.out.text("]")

    cdef inline int number(self, const char* key, double value) except -1 nogil:
        """Append a number as Python's json does, which writes a whole one with ".0" unless it is huge."""
        self.out.shortest(key, value)
        return self.out.text(".0") if value < 1e16 and value == floor(value) else 0

    cdef inline int flag(self, const char* key, bint value) except -1 nogil:
        self.out.text(key)
        return self.out.text("true") if value else self.out.text("false")
