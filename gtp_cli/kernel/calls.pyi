# What Python may call in calls.pyx.

from threading import Event

from gtp_cli.kernel.arrays import Floats, Forest, Ints, Longs, RawForest, RawTree, Space, Supports, TreeArrays
from gtp_cli.kernel.split_table import SplitTable

def distances(
    forest: Forest,
    table: SplitTable | None,
    strips: Longs,
    space: Space,
    metric: str,
    stop: Event | None = None,
) -> Floats:
    """Return the distances of the pairs in some strips.

    A strip (row, first, end) pairs the tree `row` with the trees from `first` up to `end`. `metric` is a key
    of `metrics.METRICS`. It may also be "changing", which gives the part of the squared geodesic that comes
    from changes of topology. A distance is NaN if pairwise pruning leaves fewer than 3 taxa. InterruptedError
    is raised once `stop` is set.
    """

def sparse_pairs(forest: Forest, strips: Longs) -> int:
    """Count the pairs in these strips that share fewer than 3 taxa."""

def supports(tree: TreeArrays, forest: Forest, leaf_edges: bool) -> Supports:
    """Find the geodesics from `tree` to each tree of the forest. Every tree must have every taxon."""

def opposing_weights(tree: TreeArrays, forest: Forest) -> Floats:
    """Sum the squared lengths of the edges that conflict with each edge of `tree`, in each tree of the
    forest.

    The result is indexed [tree of the forest, node of `tree`].
    """

def restrict(
    tree: RawTree | TreeArrays,
    kept: Ints,
    rooted: bool,
    normalize: bool = False,
    leaf_edges: bool = True,
    only_length: float = 0,
) -> TreeArrays:
    """Return the normal form of `tree` on the taxa `kept`, which are numbered again in that order.

    If an edge with a length of NaN is merged into another edge, the merged edge has NaN too. If `leaf_edges`
    is false, the leaf edges get length 0. If `only_length` is not 0, every edge gets that length before any
    scaling.
    """

def restrict_each(
    forest: RawForest, trees: Longs, start: Longs, kept: Ints, space: Space
) -> tuple[Longs, TreeArrays]:
    """Restrict many trees at once, each to some of its taxa.

    Result i is the tree `trees[i]` on its leaves `kept[start[i] : start[i + 1]]`. The function returns where
    the nodes of each result begin, and the arrays of all results laid end to end.
    """

def nest_clades(members: Ints, start: Longs, size: Longs, taxa: int) -> tuple[Ints, Ints]:
    """Build a tree from compatible clades, and return the parents of its nodes and of its leaves.

    The clades must come in the order of falling size. Clade i becomes node i + 1. Its taxa are the `size[i]`
    entries of `members` that begin at `start[i]`.
    """
