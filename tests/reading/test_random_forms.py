"""Seeded: any mixture of forms gives the same trees, and any damage a result or a clean error."""

import contextlib
import random

import dendropy
import pytest

import gtp_cli
from gtp_cli.reading.inputs import Input
from gtp_cli.reading.options import ReadOptions
from gtp_cli.reading.sample import read_sample
from gtp_cli.reading.sources import byte_stream
from gtp_cli.reporting import Findings, listening
from gtp_cli.writing.reports.check import describe_files
from tests import reference
from tests.reading import forms
from tests.samples import THREE_TREES

pytestmark = pytest.mark.filterwarnings("ignore::gtp_cli.GtpWarning")


def with_spaces(edges):
    return {frozenset(name.replace("_", " ") for name in clade): length for clade, length in edges}


def read_back(path):
    return [
        with_spaces([*tree.splits().items(), *(([name], size) for name, size in tree.leaf_lengths().items())])
        for tree in gtp_cli.read_trees(path, rooted=True)
    ]


@pytest.mark.parametrize("chunk", [7, 1 << 18])
def test_any_mixture_of_forms_gives_the_same_trees(write, monkeypatch, chunk):
    monkeypatch.setattr(byte_stream, "_CHUNK", chunk)
    for seed in range(400):
        rng = random.Random(seed)
        trees = forms.random_trees(rng)
        text = forms.as_text(rng, trees)
        expected = [with_spaces(forms.edges_of(tree)) for tree in trees]
        assert read_back(write("trees", forms.as_bytes(rng, text))) == expected, text


def test_our_newick_reads_back_whatever_the_names(write):
    rng = random.Random(1)
    for _ in range(40):
        trees = gtp_cli.read_trees(write("trees", forms.as_text(rng, forms.random_trees(rng))), rooted=True)
        text = "".join(tree.newick() + "\n" for tree in trees)
        assert read_back(write("again", text)) == read_back("trees")
        theirs = dendropy.TreeList.get(data=text, schema="newick", preserve_underscores=True)
        assert {taxon.label for taxon in theirs.taxon_namespace} == set(trees.taxa)


def test_a_cut_anywhere_gives_the_first_trees_unchanged_or_an_error(write):
    kept = 0
    for seed in range(600):
        rng = random.Random(seed)
        text = forms.as_text(rng, forms.random_trees(rng))
        data = forms.as_bytes(rng, text)
        whole = read_back(write("whole", data))
        with contextlib.suppress(gtp_cli.GtpError):
            first = read_back(write("cut", data[: rng.randrange(len(data))]))
            assert first == whole[: len(first)], text
            kept += 1
    assert kept > 200


def corrupted(rng, data):
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(data) + 1)
        insert = rng.choice([b"", bytes([rng.choice(b"()[],:;'\"=\n\0#")]), rng.randbytes(3), data[:30]])
        data = data[:start] + insert + data[start + rng.choice([0, 1, 1, 40]) :]
    return data


def test_corruption_gives_a_result_or_a_located_error_and_check_agrees(write):
    nexml = dendropy.TreeList.get(data=THREE_TREES, schema="newick").as_string("nexml")
    refused = 0
    for seed in range(1200):
        rng = random.Random(seed)
        text = nexml if seed % 10 == 0 else forms.as_text(rng, forms.random_trees(rng))
        path = write("damaged", corrupted(rng, forms.as_bytes(rng, text) if seed % 4 == 1 else text.encode()))
        with listening(findings := Findings(keeps_going=True)):
            assert list(describe_files(read_sample([Input(path)], ReadOptions(), 1), False))
        if findings.errors:
            refused += 1
            with pytest.raises(gtp_cli.GtpError, match=r"^damaged"):
                gtp_cli.read_trees(path)
        else:
            assert (gtp_cli.distance_matrix(gtp_cli.read_trees(path)).values >= 0).all()
    assert 400 < refused < 1150


def test_the_reference_reads_our_newick_alike(write):
    (tree, *_) = gtp_cli.read_trees(write("trees", THREE_TREES))
    assert reference.parse(tree.newick()) == reference.parse(THREE_TREES.split()[0])
