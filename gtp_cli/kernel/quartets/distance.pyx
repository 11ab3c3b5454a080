"""The shares of the quartets, and of the rooted triplets, on which two trees differ.

A quartet on which they differ has its taxa in four different tips of one subproblem, counting the rest of the
tree above it as a tip. So each subproblem is counted alone, with its tips weighted by their taxa.

The counts follow Nielsen, Kristensen, Mailund and Pedersen (2011). A node *claims* the quartet ab|cd if a and
b lie in two of its branches, and c and d together in a third. A resolved quartet has two claims, one at each
end of its middle path. They are counted for each pair of a node of one tree and a node of the other, from the
table of the taxa that their branches share.
"""

cimport cython

from gtp_cli.kernel.forest.layout cimport TreeView, TwoWords
from gtp_cli.kernel.forest.scratch cimport Scratch
from gtp_cli.kernel.pair.common_edges cimport CommonEdges
from gtp_cli.kernel.pair.local_trees cimport LocalTrees
from gtp_cli.kernel.quartets.binary cimport MOST_TAXA_FOR_DOUBLES, BinaryCounter
from gtp_cli.kernel.quartets.branches cimport link_branches, own_claims
from gtp_cli.kernel.quartets.general cimport GeneralCounter


@cython.final
cdef class QuartetCounter(Scratch):
    """The workspace for trees of up to `taxa` taxa."""

    def __cinit__(self, int taxa, stop):
        self.local = LocalTrees(taxa)
        self.binary, self.general = BinaryCounter(taxa, stop), GeneralCounter(taxa, stop)
        self.a.first_child, self.a.next_sibling = self.ints(taxa), self.ints(2 * taxa)
        self.b.first_child, self.b.next_sibling = self.ints(taxa), self.ints(2 * taxa)

    cdef double quartet_share(self, const TreeView* a, const TreeView* b, CommonEdges edges) except -1 nogil:
        """Return the share of all sets of four taxa on which two trees differ.

        `edges` must have matched the two trees first.
        """
        cdef TwoWords taxa = a.taxa, total = 0
        cdef int i
        self.local.divide(a, b, edges)
        for i in range(self.local.count):
            self.local.load(self.local.tops[i])
            total += self.differing(a.taxa - self.local.a.size[0])
        return <double>total / <double>(taxa * (taxa - 1) * (taxa - 2) * (taxa - 3) // 24) if total else 0

    cdef double triplet_share(self, const TreeView* a, const TreeView* b, CommonEdges edges) except -1 nogil:
        """Return the share of all sets of three taxa on which two rooted trees differ.

        A triplet is a quartet whose fourth taxon is the root. The number of differing triplets is therefore
        the number of differing quartets with one taxon above each subproblem, minus the number without this
        taxon.
        """
        cdef TwoWords taxa = a.taxa, total = 0
        cdef int i
        self.local.divide(a, b, edges)
        for i in range(self.local.count):
            self.local.load(self.local.tops[i])
            total += self.differing(1) - self.differing(0)
        return <double>total / <double>(taxa * (taxa - 1) * (taxa - 2) // 6)

    cdef TwoWords differing(self, int taxa_above) except? 0 nogil:
        """Count the quartets that differ in the loaded subproblem, given the number of taxa above its top."""
        link_branches(&self.a, &self.local.a, taxa_above)
        link_branches(&self.b, &self.local.b, taxa_above)
        if self.a.is_binary and self.b.is_binary and self.a.taxa <= MOST_TAXA_FOR_DOUBLES:
            return (own_claims(&self.a) - <TwoWords>self.binary.shared_claims(&self.a, &self.b)) // 2

        # A quartet that is resolved in just one tree has two claims that the other does not share. One that
        # the trees resolve differently has four, and is also among the `opposed`.
        self.general.count(&self.a, &self.b)
        cdef TwoWords all_claims = own_claims(&self.a) + own_claims(&self.b)
        return all_claims // 2 - self.general.shared_claims - self.general.opposed
