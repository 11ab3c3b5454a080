# What Python may call in calls.pyx.

from threading import Event

from gtp_cli.kernel.arrays import Floats, Forest, Ints, Longs, RawForest, RawTree, Space, Supports, TreeArrays
from gtp_cli.kernel.split_table import SplitTable

def distances(
    forest: Forest,
    table: SplitTable | None,
    runs: Longs,
    space: Space,
    metric: str,
    stop: Event | None = None,
) -> Floats:
    """For each run (row, first, end): the distances from tree `row` to trees `first` up to `end`.

    `metric` is a key of `metrics.METRICS`, or "changing" for what changes of topology add to the squared
    geodesic. A distance is NaN where pairwise pruning leaves fewer than 3 taxa.
    Raises InterruptedError once `stop` is set.
    """

def sparse_pairs(forest: Forest, runs: Longs) -> int:
    """How many of these pairs share fewer than 3 taxa."""

def supports(tree: TreeArrays, forest: Forest, leaf_edges: bool) -> Supports:
    """The geodesics from `tree` to each tree of the forest. Every tree must have every taxon."""

def opposing_weights(tree: TreeArrays, forest: Forest) -> Floats:
    """[tree of the forest, node of `tree`]: the summed squared lengths of the edges that conflict with it."""

def restrict(
    tree: RawTree | TreeArrays,
    kept: Ints,
    rooted: bool,
    normalize: bool = False,
    leaf_edges: bool = True,
    only_length: float = 0,
) -> TreeArrays:
    """The normal form of `tree` on the taxa `kept`, which are numbered anew in that order.

    A NaN length makes NaN of the edge it is merged into. Without `leaf_edges`, their lengths become 0.
    An `only_length` other than 0 is given to every edge, before any scaling.
    """

def restrict_each(
    forest: RawForest, trees: Longs, start: Longs, kept: Ints, space: Space
) -> tuple[Longs, TreeArrays]:
    """`restrict` for many: result i is tree `trees[i]` on its leaves `kept[start[i] : start[i + 1]]`.

    Gives where each result's nodes begin, and their arrays laid end to end.
    """

def nest_clades(members: Ints, start: Longs, size: Longs, taxa: int) -> tuple[Ints, Ints]:
    """The parents of the nodes and of the leaves in the tree of compatible clades, given by falling size.

    Clade i is node i + 1, and has `size[i]` of the `members`, from `start[i]` on.
    """
