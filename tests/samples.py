"""Trees for the tests: seeded random ones, as nested lists, and the paper's example."""

import io
import random
from pathlib import Path

import dendropy

import gtp_cli
from benchmarks import gene_trees
from tests import reference

EXAMPLES = Path(__file__).parent.parent / "examples"

# The paper's Example 2, with leaf 0 as the root.
EXAMPLE_A = "(((1:1,2:1):4,(3:1,4:1):10):3,5:1);"
EXAMPLE_B = "(1:1,((2:1,3:1):4,(4:1,5:1):3):10);"

THREE_TREES = (
    "((A:1,B:2):3,(C:1,D:1):4,E:2);\n((A:1,C:2):1,(B:1,D:1):2,E:2);\n((A:2,B:2):1,(C:1,E:1):5,D:0.5);\n"
)

LENGTHS = {
    "exponential": lambda rng: rng.expovariate(10),
    "equal": lambda rng: 0.1,
    "few values": lambda rng: rng.choice([1.0, 2.0, 3.0]),
    "1e-9 to 1e3": lambda rng: 10 ** rng.uniform(-9, 3),
    "tiny or huge": lambda rng: rng.choice([1e-9, 1e-9, 1e3]),
    "some zeros": lambda rng: rng.choice([0.0, rng.random(), rng.random()]),
}


def random_tree(rng, taxa, lengths="exponential", polytomies=0.0):
    """A node is a name, or a list of (child, length)."""
    nodes = [f"t{number}" for number in range(taxa)] if isinstance(taxa, int) else list(taxa)
    while len(nodes) > 1:
        count = 2
        while count < len(nodes) and rng.random() < polytomies:
            count += 1
        nodes.append([(nodes.pop(rng.randrange(len(nodes))), LENGTHS[lengths](rng)) for _ in range(count)])
    return nodes[0]


def perturbed(rng, node, lengths="exponential", share=0.4):
    """The tree after some interchanges of neighbours, with new lengths."""
    if isinstance(node, str):
        return node
    children = [(perturbed(rng, child, lengths, share), LENGTHS[lengths](rng)) for child, _ in node]
    for index in range(len(children)):
        child = children[index][0]
        if isinstance(child, list) and rng.random() < share:
            child[0], children[index - 1] = children[index - 1], child[0]
    return children


def shuffled(rng, node):
    if isinstance(node, str):
        return node
    return [(shuffled(rng, child), length) for child, length in rng.sample(node, len(node))]


def rerooted(rng, root):
    for _ in range(rng.randrange(1, 6)):
        index = rng.randrange(len(root))
        child, length = root[index]
        if isinstance(child, list):
            root = [*child, (root[:index] + root[index + 1 :], length)]
    return root


def newick(root, scale=1.0):
    def text(node):
        if isinstance(node, str):
            return node
        return "(" + ",".join(f"{text(child)}:{length * scale!r}" for child, length in node) + ")"

    return text(root) + ";"


def ladder(*subtrees):
    """Join subtrees one after another, as Newick without its semicolon."""
    text = subtrees[0]
    for subtree in subtrees[1:]:
        text = f"({text}:1,{subtree}:1)"
    return text


def random_sample(seed, count, taxa):
    rng = random.Random(seed)
    return "".join(newick(random_tree(rng, taxa)) + "\n" for _ in range(count))


def similar_sample(seed, count, taxa, lengths="exponential"):
    """Like a posterior: one topology, with some interchanges in each tree."""
    rng = random.Random(seed)
    centre = random_tree(rng, taxa, lengths, polytomies=0.02)
    return "".join(newick(perturbed(rng, centre, lengths, 0.15)) + "\n" for _ in range(count))


def read(*texts, **options):
    """Plain Newick, through the public API."""
    parsed = dendropy.TreeList.get(
        file=io.StringIO("".join(texts)), schema="newick", preserve_underscores=True
    )
    return gtp_cli.read_trees(parsed, **options)


def read_as_file(*texts, **options):
    """Like `read`, but through a file in the test's folder, which is far quicker for many large trees."""
    Path("sample.nwk").write_text("".join(texts))
    return gtp_cli.read_trees("sample.nwk", **options)


def as_reference(tree):
    return reference.parse(tree.newick(), tree.rooted)


def analysed(genes, *arguments, **options):
    Path("genes.nwk").write_text("".join(map(gene_trees.newick, genes)))
    return gtp_cli.genes("genes.nwk", *arguments, **options)
