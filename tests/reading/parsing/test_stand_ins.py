"""Our light nodes must come out of DendroPy's reader as its own do."""

import math
import random

import dendropy
import numpy as np

from gtp_cli.reading.flat_trees import Statement
from gtp_cli.reading.options import ReadOptions
from gtp_cli.reading.parsing.dialect import tidy
from gtp_cli.reading.parsing.newick import parsed
from gtp_cli.reading.parsing.plain import plain_tokens
from gtp_cli.reading.records import Origin, TreeFile
from gtp_cli.reading.sources.lexer import Outcome, scan_tree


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
        statement = Statement(Origin(TreeFile("test", None), 1, 1, 1), text.encode())
        ((ours, _, _),) = parsed([statement], ReadOptions(), jobs=1)
        leaves = np.flatnonzero(ours.shape().children == 0)
        nodes = list(dendropy.Tree.get(data=text + ";", schema="newick").preorder_node_iter())
        assert ours.parent.tolist() == [0] + [nodes.index(node.parent_node) for node in nodes[1:]]
        lengths = [math.nan if node.edge.length is None else node.edge.length for node in nodes]
        assert np.array_equal(ours.length, lengths, equal_nan=True)
        assert leaves.tolist() == [index for index, node in enumerate(nodes) if node.is_leaf()]
        assert [ours.words[word] for word in ours.label[leaves]] == [
            node.taxon.label for node in nodes if node.is_leaf()
        ]


def test_the_short_cut_for_plain_trees_gives_what_the_long_way_does():
    rng, taken = random.Random(2), 0
    for _ in range(20_000):
        text = random_newick(rng, [rng.choice(["t", "", "é_"]) + str(number) for number in range(4)])
        at = rng.randrange(1, len(text))
        text = text[:at] + rng.choice(["", *" \n:,.eE+-#'\"$0x{"]) + text[at + rng.randint(0, 1) :]
        outcome, _, body = scan_tree(text.encode(), 0, True, 1000)
        if outcome is Outcome.FOUND and (plain := plain_tokens(body)):
            assert plain == tidy(body.decode())
            taken += 1
    assert taken > 4000
