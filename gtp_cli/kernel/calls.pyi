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
    """Return the distances of each strip (row, first, end): from tree `row` to trees `first` up to `end`.

    `metric` is a key of `metrics.METRICS`, or "changing" for what changes of topology add to the squared
    geodesic. A distance is NaN where pairwise pruning leaves fewer than 3 taxa.
    Raises InterruptedError once `stop` is set.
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
    """Return the normal form of `tree` on the taxa `kept`, which are numbered anew in that order.

    A NaN length makes NaN of the edge it is merged into. Without `leaf_edges`, their lengths become 0.
    An `only_length` other than 0 is given to every edge, before any scaling.
    """

def restrict_each(
    forest: RawForest, trees: Longs, start: Longs, kept: Ints, space: Space
) -> tuple[Longs, TreeArrays]:
    """Restrict many trees at once. Return where each result's nodes begin, and their arrays laid end to end.

    Result i is tree `trees[i]` on its leaves `kept[start[i] : start[i + 1]]`.
    """

def nest_clades(members: Ints, start: Longs, size: Longs, taxa: int) -> tuple[Ints, Ints]:
    """Build the tree of compatible clades, given by falling size. Return the parents of its nodes and leaves.

    Clade i is node i + 1, and has `size[i]` of the `members`, from `start[i]` on.
    """
