# What Python may call in newick_writer.pyx.

from gtp_cli.kernel.arrays import TreeArrays
from gtp_cli.text.buffer import Labels

def write_newick(tree: TreeArrays, names: Labels, node_labels: Labels | None) -> bytes:
    """Return the tree as Newick. `names` are by taxon, and have any quotes already."""
