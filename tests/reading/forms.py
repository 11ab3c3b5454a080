"""Writes trees in random mixtures of the forms that users bring."""

import bz2
import gzip
import lzma
import sys
import textwrap
import unicodedata
from importlib import import_module

from tests.samples import random_tree

zstd = import_module("compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd")

COMPRESSORS = {"gzip": gzip.compress, "bzip2": bz2.compress, "xz": lzma.compress, "zstd": zstd.compress}
NAMES = [
    *["Homo_sapiens", "Pan troglodytes", "O'Brien's frog", "A/duck/1976|H1N1", "café", "Ærø", "sp. (nov.)"],
    *["a,b", "x:1", "semi;colon", "[bracket]", "=1+1", "END", "tree", "1e5", 'say "hi"', "t-1.2", "$x$"],
]
SUPPORTS = ["", "95", "0.98", "80.1/100", "'[pp1=0.9;q1=0.8]'", "Node7", "[&prob=1.0,range={0.1,0.2}]"]
ANNOTATIONS = ["", "[&rate=1.5e-3]", "[&&NHX:S=human:B=100]", "[it's (a) note; really]", '[&name="a]b"]']


def random_trees(rng):
    names = rng.sample(NAMES, rng.randint(4, 9))
    return [random_tree(rng, names, polytomies=0.2) for _ in range(rng.randint(2, 4))]


def edges_of(node):
    """Every (clade, length) below the node."""
    for child, length in node:
        below = [] if isinstance(child, str) else list(edges_of(child))
        yield frozenset().union(*(clade for clade, _ in below)) or frozenset([child]), length
        yield from below


def spelled(rng, name, bare_spaces=False):
    if rng.random() < 0.5:
        name = name.replace(" ", "_")
    if any(char in name for char in "()[],:;'\"=" + ("" if bare_spaces else " ")) or rng.random() < 0.2:
        quote = rng.choice("'\"")
        return quote + name.replace(quote, quote * 2) + quote
    return name


def tree_text(rng, root, label):
    support, annotation, gap = rng.choice(SUPPORTS), rng.choice(ANNOTATIONS), rng.choice(["", "", " "])
    number, after_length = rng.choice(["{!r}", "{:.17e}", "{:.17E}"]), rng.choice(["", "", "[100]", ":95"])

    def edge(child, length):
        body = label(child) if isinstance(child, str) else clade(child) + support
        if rng.random() < 0.1:
            length /= 2
            body = f"({body}:{number.format(length)})"
        end = "" if isinstance(child, str) else after_length
        return (
            rng.choice([f"{body}{annotation}:", f"{body}:{annotation}"]) + gap + number.format(length) + end
        )

    def clade(node):
        return "(" + f",{gap}".join(edge(*child) for child in rng.sample(node, len(node))) + ")"

    text = clade(root) + rng.choice(["", "", ":0.0", "root:0.5"])
    return text.replace("),", "),\n") if rng.random() < 0.2 and "'" not in text and '"' not in text else text


def as_newick(rng, trees):
    ending = rng.choice([";\n", ";\n", ";\n\n", ";", "\n"])
    before = rng.choice(["", "", "[&U] ", "gene{} ", "[{}]", "tree t{} = "])
    head = rng.choice(
        ["", "", "Trees of run 2 (final)\n", f"{len(trees)}\n", "# made on 2020-01-01\n", "[x]\n"]
    )
    texts = [tree_text(rng, tree, lambda name: spelled(rng, name, bare_spaces=True)) for tree in trees]
    return head + "".join(before.format(i) + text + ending for i, text in enumerate(texts))


def as_table(rng, trees):
    texts = [tree_text(rng, tree, lambda name: spelled(rng, name)).replace("\n", "") for tree in trees]
    return "Iteration\tPosterior\tpsi\n" + "".join(f"{i}0\t-12.5\t{text};\n" for i, text in enumerate(texts))


def as_nexus(rng, trees):
    case = rng.choice([str.lower, str.upper, str.title])
    names = sorted({name for clade, _ in edges_of(trees[0]) for name in clade})
    rng.shuffle(names)
    style = rng.choice(["names", "numbered", "translated"])
    text = case("#nexus\n") + rng.choice(["", "[ID: 123; it's (fine)]\n"])
    if style == "numbered" or rng.random() < 0.5:
        labels = textwrap.indent("\n".join(spelled(rng, name) for name in names), "\t")
        text += case(f"begin taxa;\ndimensions ntax={len(names)};\ntaxlabels\n") + labels + case(";\nend;\n")
    text += rng.choice(["", case("begin mrbayes;\nlset nst=6; prset x=(1,2);\nend;\n")])
    cut = rng.randrange(len(trees))
    for block in filter(None, [trees[:cut], trees[cut:]]):
        text += case("begin trees;\n")
        keys = {name: str(number) for number, name in enumerate(names, 1)}
        if style == "translated":
            key = rng.choice(["{}", "k{}"])
            keys = {name: key.format(number) for number, name in enumerate(rng.sample(names, len(names)))}
            text += case("translate\n") + ",\n".join(f"{keys[n]} {spelled(rng, n)}" for n in names) + ";\n"
        for number, tree in enumerate(block):
            body = tree_text(rng, tree, (lambda name: spelled(rng, name)) if style == "names" else keys.get)
            command = case(rng.choice(["tree", "utree", "tree *"]))
            remark, rooting = rng.choice(["", "[&lnP=-1.5] "]), rng.choice(["", "[&U] "])
            text += f"{command} t{number} {remark}= {rooting}{body};\n"
        text += case(rng.choice(["end;\n", "endblock;\n"]))
    return text.rpartition("\n")[0].rpartition("\n")[0] if rng.random() < 0.3 else text


def as_text(rng, trees):
    return rng.choice([as_newick, as_newick, as_nexus, as_nexus, as_table])(rng, trees)


def as_bytes(rng, text):
    encoding = rng.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
    if encoding != "cp1252":
        text = unicodedata.normalize(rng.choice(["NFC", "NFD"]), text)
    data = text.replace("\n", rng.choice(["\n", "\r\n", "\r"])).encode(encoding)
    return rng.choice([bytes, bytes, *COMPRESSORS.values()])(data)
