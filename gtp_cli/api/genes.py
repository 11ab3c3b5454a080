"""Histories, odd genes and odd sequences, in gene trees as they come."""

import math
import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from gtp_cli import reporting
from gtp_cli.api.samples import warn_of_weights
from gtp_cli.api.trees import inputs_of, read_inputs
from gtp_cli.errors import GtpError
from gtp_cli.reading.checks.spellings import warn_of_two_spellings
from gtp_cli.reading.inputs import Input
from gtp_cli.reading.options import ReadOptions
from gtp_cli.stats.genes.analysis import analyse_genes
from gtp_cli.stats.genes.constants import THRESHOLD
from gtp_cli.stats.genes.result import Genes
from gtp_cli.text.phrases import listed
from gtp_cli.treespace.trees import Trees

# These options of reading are ignored, since the analysis does their work itself.
NEEDLESS = ("fill", "temper", "normalize", "rooted", "outgroup")


def genes(
    trees: Trees | str | os.PathLike[str] | Iterable[Any],
    k: int | None = None,
    *,
    threshold: float = THRESHOLD,
    with_map: bool = False,
    jobs: int | None = None,
) -> Genes:
    """Find the histories, the signs of gene flow and the faulty sequences in a set of gene trees.

    Parameters
    ----------
    trees
        What `read_trees` takes, or what it returns with `prune="pairwise"`. They may lack taxa.
    k
        The number of histories. By default as many as the genes bear out.
    threshold
        The score from which a sequence is odd.
    with_map
        Whether to add two principal coordinates as `map`. That needs the `plot` extra.
    jobs
        The number of cores to use. By default all that the process may.

    Returns
    -------
    A `Genes`, with the findings and a value for each gene.

    Examples
    --------
    >>> from gtp_cli import genes
    >>> result = genes("examples/faulty-genes.tsv")
    >>> [history.size for history in result.histories]
    [89, 31]
    """
    if (k is not None and k < 1) or not 0 < threshold < math.inf:
        raise ValueError("k and threshold must be positive")
    if not isinstance(trees, Trees):
        trees = read_genes(inputs_of(trees), ReadOptions(keep_written=True), jobs)
    # Under pairwise pruning only the pairs are normalized, so the trees themselves are still as they were.
    if trees.space.filled or trees.space.tempered or (trees.space.normalize and not trees.space.pairwise):
        raise GtpError("genes needs the trees as they are. Read them without fill, temper and normalize.")
    if trees.space.rooted:
        trees = replace(read_genes([Input(trees)], ReadOptions(), jobs), names=trees.names, files=trees.files)
    warn_of_weights(trees)
    warn_of_two_spellings(trees.forest, trees.taxa, "the genes")
    return analyse_genes(trees, k, threshold, with_map, jobs)


def read_genes(inputs: Sequence[Input], options: ReadOptions, jobs: int | None) -> Trees:
    """Read gene trees as unrooted, each on its own taxa and with its own lengths."""
    needless = [f"--{name}" for name in NEEDLESS if getattr(options, name)]
    if needless:
        reporting.note(
            f"gtp genes ignores {listed(needless)}. It takes trees as unrooted, and allows for missing "
            "taxa and for rates by itself."
        )
    options = replace(
        options,
        fill=False,
        temper=False,
        normalize=False,
        rooted=False,
        outgroup=None,
        prune=options.prune or "pairwise",
        needs="own taxa",
    )
    return read_inputs(inputs, options, jobs)[0]
