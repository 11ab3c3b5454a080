# The branches of the nodes of a small tree: the children of each, and the rest of the tree above it.

from gtp_cli.kernel.forest.layout cimport TwoWords
from gtp_cli.kernel.pair.local_trees cimport LocalTree


cdef struct Branches:
    const LocalTree* tree
    int* first_child  # by node
    int* next_sibling  # by member; 0 after the last
    int taxa  # in all the branches of any node
    bint is_binary  # whether no node has over three branches


cdef inline void link_branches(Branches* branches, const LocalTree* tree, int taxa_above) noexcept nogil:
    """Link the children of each node, for a small tree that has so many taxa above its top."""
    cdef int member, node, children_of_top = 0
    branches.tree, branches.taxa = tree, tree.size[0] + taxa_above
    for node in range(tree.nodes):
        branches.first_child[node] = 0
    for member in range(tree.nodes + tree.tips - 1, 0, -1):
        node = tree.parent[member]
        branches.next_sibling[member], branches.first_child[node] = branches.first_child[node], member
        children_of_top += node == 0
    # Every node has two children or more, so a count of the members tells if any but the top has three.
    branches.is_binary = (
        children_of_top + (taxa_above > 0) <= 3 and tree.tips == tree.nodes - 1 + children_of_top
    )


cdef inline TwoWords own_claims(const Branches* branches) noexcept nogil:
    """Count the claims that the nodes of one tree make. distance.pyx says what those are."""
    cdef TwoWords claims = 0
    cdef long long size, squares
    cdef int node, child
    for node in range(branches.tree.nodes):
        size = branches.taxa - branches.tree.size[node]
        squares, child = size * size, branches.first_child[node]
        while child:
            squares += <long long>branches.tree.size[child] * branches.tree.size[child]
            child = branches.next_sibling[child]
        claims += claims_on_branch(size, branches.taxa, squares)
        child = branches.first_child[node]
        while child:
            claims += claims_on_branch(branches.tree.size[child], branches.taxa, squares)
            child = branches.next_sibling[child]
    return claims


cdef inline TwoWords claims_on_branch(long long size, long long taxa, long long squares) noexcept nogil:
    """Count the ways to take two taxa from one branch, and one taxon from each of two other branches.

    `squares` is the sum of the squared sizes of all branches.
    """
    return <TwoWords>(size * (size - 1) // 2) * (((taxa - size) * (taxa - size) - squares + size * size) // 2)
