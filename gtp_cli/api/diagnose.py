"""Whether the chains of a Bayesian analysis can be trusted."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, chain, pairwise
from typing import Any

from gtp_cli import reporting
from gtp_cli.api.samples import as_trees, require_one_space, together, warn_of_weights
from gtp_cli.api.trees import read_or_refuse
from gtp_cli.errors import require_package
from gtp_cli.reading.inputs import Input
from gtp_cli.reading.options import ReadOptions, thinning_note, thinning_step
from gtp_cli.stats.chains.diagnosis import USUAL_LENGTH, Diagnosis, diagnose_chains, refuse_short_chains
from gtp_cli.stats.chains.split_counts import SplitCounts
from gtp_cli.text.names import made_unique
from gtp_cli.treespace.runs import Run
from gtp_cli.treespace.trees import Tree, Trees


def diagnose(
    chains: Sequence[Tree] | Sequence[Sequence[Tree]],
    *,
    thin: bool = True,
    with_map: bool = False,
    jobs: int | None = None,
) -> Diagnosis:
    """Check whether MCMC chains of trees have mixed, by their ESS, PSRF and ASDSF.

    Parameters
    ----------
    chains
        What `read_trees` returns, in which each run is a chain; or a list with the trees of each chain.
    thin
        Whether to thin long chains evenly to about 1,000 trees. Splits are still counted on all.
    with_map
        Whether to add two principal coordinates as `map`. That needs the `plot` extra.
    jobs
        The number of cores to use. By default all that the process may.

    Returns
    -------
    A `Diagnosis`, with each figure and whether it passes.

    Examples
    --------
    >>> from gtp_cli import diagnose, read_trees
    >>> chains = read_trees(["examples/long1.t", "examples/stray.t"], burnin="25%")
    >>> result = diagnose(chains)
    >>> result.passed, round(result.asdsf, 2)
    (False, 0.39)
    """
    if with_map:
        require_package("scipy", "a map")
    return _diagnosis(_as_runs(chains), (), thin, with_map, jobs)[0]


def diagnose_files(
    inputs: Sequence[Input], reading: ReadOptions, thin: bool, with_map: bool, jobs: int | None
) -> tuple[Diagnosis, Trees]:
    """Read and diagnose the chains, and return the diagnosis with the trees that were compared.

    Where the options allow it, the trees that are thinned out are counted in batches and never held together.
    """
    reading = replace(reading, needs="one space")
    is_streamed = thin and not reading.needs_whole_sample
    sample = read_or_refuse(inputs, replace(reading, thin_to=USUAL_LENGTH if is_streamed else None), jobs)
    assert sample.trees is not None
    return _diagnosis(sample.trees, sample.thinned_out, thin and not is_streamed, with_map, jobs)


def _diagnosis(
    trees: Trees, thinned_out: Iterable[Trees], thin: bool, with_map: bool, jobs: int | None
) -> tuple[Diagnosis, Trees]:
    """Diagnose the runs of a sample, and return the diagnosis with the trees that were compared.

    `thinned_out` has the trees that the reader has already set aside. Only their splits are counted.
    """
    require_one_space(trees.space, "a diagnosis")
    warn_of_weights(trees)
    members = _by_run(trees)
    for run in members:
        # With a burn-in, the reader has already warned of the restart.
        if run.restart and not run.has_burnin:
            reporting.warn_about_data(": ".join(run.restart))
    kept = [own[:: thinning_step(len(own), USUAL_LENGTH) if thin else 1] for own in members.values()]
    compared = trees.chosen(list(chain(*kept)))
    if len(compared) < len(trees):
        reporting.note(thinning_note(USUAL_LENGTH))
        thinned_out = [trees.chosen(sorted(set(range(len(trees))).difference(*kept)))]
    spans = [slice(*pair) for pair in pairwise(accumulate(map(len, kept), initial=0))]
    refuse_short_chains(compared, spans)
    split_counts = {
        run: SplitCounts(compared[span].forest, compared.numbers[span], 1 / len(spans))
        for run, span in zip(members, spans, strict=True)
    }
    for batch in thinned_out:
        for run, own in _by_run(batch).items():
            split_counts[run].add(batch.forest.chosen(own), [batch.numbers[tree] for tree in own])
    return diagnose_chains(compared, spans, list(split_counts.values()), with_map, jobs), compared


def _by_run(trees: Trees) -> dict[Run, list[int]]:
    """Return the indices of the trees of each run."""
    members = defaultdict(list)
    for tree, run in enumerate(trees.runs):
        members[run].append(tree)
    return members


def _as_runs(given: Sequence[Any]) -> Trees:
    """Make one sample of the chains. A list of single trees is one chain."""
    if isinstance(given, Trees) or (len(given) and isinstance(given[0], Tree)):
        return as_trees(given)
    if not len(given) or any(isinstance(each, str) or not isinstance(each, Iterable) for each in given):
        raise TypeError("expected what read_trees returns, or a list of those")
    return _joined(list(map(as_trees, given)))


def _joined(chains: Sequence[Trees]) -> Trees:
    """Join samples so that each is a run of its own, unless it holds a table of several."""
    runs: list[Run] = []
    met: set[Run] = set()
    for trees in chains:
        own: dict[str | None, Run] = {}
        for run in dict.fromkeys(trees.runs):
            # Two parts of one run have the same opening, and are no copies.
            own.setdefault(run.replicate, replace(run, opening=[] if run in met else run.opening))
            met.add(run)
        runs += (own[run.replicate] for run in trees.runs)
    joined = together(chains)
    return replace(joined, names=tuple(made_unique(joined.names)), runs=tuple(runs))
