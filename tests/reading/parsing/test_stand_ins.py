"""Our light nodes must come out of DendroPy's reader as its own do."""

import math
import random

import dendropy
import numpy as np

from gtp_cli.reading.findings import Findings
from gtp_cli.reading.parsing.newick import parse_all
from gtp_cli.reading.records import Marks, Statement, TreeFile


def random_newick(rng, names):
    """With polytomies, one-child nodes, support values and missing lengths."""
    nodes = list(names)
    while len(nodes) > 1 or not nodes[0].startswith("("):
        children = [nodes.pop(rng.randrange(len(nodes))) for _ in range(min(len(nodes), rng.randint(1, 4)))]
        lengths = [rng.choice(["", ":0", f":{rng.random()}", f":{-rng.random():e}"]) for _ in children]
        support = rng.choice(["", "95", "0.5/80"]) if nodes else ""
        nodes.append(f"({','.join(map(str.__add__, children, lengths))}){support}")
    return nodes[0]


def test_they_read_what_the_public_tree_get_reads():
    rng = random.Random(1)
    for _ in range(300):
        text = random_newick(rng, [f"t{number}" for number in range(rng.randint(1, 25))])
        statement = Statement(TreeFile("test", None), 1, 1, None, Marks(), text.encode())
        ((_, ours),) = parse_all([statement], Findings(), jobs=1)
        nodes = list(dendropy.Tree.get(data=text + ";", schema="newick").preorder_node_iter())
        assert ours.parent.tolist() == [0] + [nodes.index(node.parent_node) for node in nodes[1:]]
        lengths = [math.nan if node.edge.length is None else node.edge.length for node in nodes]
        assert np.array_equal(ours.length, lengths, equal_nan=True)
        assert ours.leaves.tolist() == [index for index, node in enumerate(nodes) if node.is_leaf()]
        assert list(ours.labels) == [node.taxon.label for node in nodes if node.is_leaf()]
