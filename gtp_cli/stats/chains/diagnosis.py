"""All the checks of a set of chains, and the thresholds that they are held to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from gtp_cli.batch.run import matrix_in_memory
from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import Floats
from gtp_cli.stats.chains import mixing
from gtp_cli.stats.chains.agreement import MOST_GAP, Agreement, DisputedSplit
from gtp_cli.stats.chains.copies import Repeat, find_repeats
from gtp_cli.stats.chains.split_counts import SplitCounts
from gtp_cli.stats.embedding import Embedding, principal_coordinates
from gtp_cli.stats.rounding import without_rounding
from gtp_cli.text.phrases import counted
from gtp_cli.treespace.clades import Split
from gtp_cli.treespace.matrix import DistanceMatrix
from gtp_cli.treespace.runs import short_run_names
from gtp_cli.treespace.trees import Trees

USUAL_LENGTH = 1000  # A longer chain is thinned to about so many trees.
LEAST_ESS = 200
MOST_PSRF = 1.01
MOST_ASDSF = 0.01
# Whole chains that spread this much wider together than alone lie in different places.
_APART = 1.1


@dataclass(frozen=True, eq=False)
class Chain:
    """One chain of a `Diagnosis`.

    Attributes
    ----------
    file, run
        Its file, and its Replicate_ID if that file has several runs.
    trees, counted
        How many trees were compared, and on how many splits were counted, which includes those thinned out.
    ess, topology_ess
        Its effective sample sizes. The second is None if the chain never leaves one topology.
    burnin, suggested_burnin
        How many trees from the start of the run were dropped, and how many should be.
    numbers, trace
        Each tree's place in the run, and its distance from the most central tree of all chains.
    autocorrelation
        The autocorrelation at each lag, from 0.
    repeats, restarts, is_shuffled
        Which chain it repeats, if any; whether it starts again; and whether its states are out of order.

    Examples
    --------
    >>> from gtp_cli import diagnose, read_trees
    >>> chains = read_trees(["examples/long1.t", "examples/stray.t"], burnin="25%")
    >>> chain = diagnose(chains).chains[0]
    >>> chain.trees, chain.burnin, round(chain.ess)
    (301, 100, 318)
    """

    file: str
    trees: int
    ess: float
    topology_ess: float | None
    burnin: int
    suggested_burnin: int
    numbers: tuple[int, ...] = field(repr=False)
    trace: Floats = field(repr=False)
    autocorrelation: Floats = field(repr=False)
    run: str | None = None
    counted: int = 0
    repeats: Repeat | None = None
    restarts: bool = False
    is_shuffled: bool = False

    @property
    def new_share(self) -> float:
        """The share of the chain's trees that are not copies of other trees."""
        return 1 - self.repeats.share if self.repeats else 1

    @property
    def is_stuck(self) -> bool:
        """Whether all the chain's trees are the same."""
        return self.topology_ess is None and bool(np.all(self.trace == self.trace[0]))


@dataclass(frozen=True, eq=False)
class Diagnosis:
    """The checks of a set of chains, as `diagnose` returns them.

    Attributes
    ----------
    chains
        A `Chain` for each run.
    psrf
        The potential scale reduction factor, or None if no half of any chain moves.
    asdsf, max_sdsf
        The mean and the largest standard deviation of split frequencies. They are None for one chain, and if
        no split is frequent enough.
    split_gap, splits_disagree
        The widest gap between two chains in a split's frequency, in standard errors, and whether that is more
        than chance explains.
    disputed
        A `DisputedSplit` for each of the splits whose frequencies differ most.
    lie_apart
        Whether the chains sample different trees, by topology or by lengths.
    split_frequencies
        An array indexed [chain, split].
    map, splits
        An `Embedding` of the trees, and the splits of `split_frequencies`, if a map was asked for.
    cautions
        Sentences on what may make the result misleading.

    Examples
    --------
    >>> from gtp_cli import diagnose, read_trees
    >>> chains = read_trees(["examples/long1.t", "examples/stray.t"], burnin="25%")
    >>> [check for check, passes in diagnose(chains).checks.items() if not passes]
    ['psrf', 'asdsf', 'split_gap']
    """

    chains: tuple[Chain, ...]
    psrf: float | None
    asdsf: float | None
    max_sdsf: float | None
    disputed: tuple[DisputedSplit, ...]
    splits_disagree: bool
    lie_apart: bool
    split_frequencies: Floats = field(repr=False)
    map: Embedding | None = field(repr=False)
    split_gap: float | None = None
    splits: tuple[Split, ...] = field(default=(), repr=False)
    cautions: tuple[str, ...] = ()

    @property
    def copies(self) -> int:
        """How many chains repeat the trees of another, or their own."""
        return sum(chain.repeats is not None for chain in self.chains)

    @property
    def ess(self) -> float:
        """The effective sample size of all chains together, in which repeated trees do not count."""
        return sum(chain.ess * chain.new_share for chain in self.chains)

    @property
    def topology_ess(self) -> float | None:
        """The effective sample size of all chains' topologies, or None if no chain changes its topology."""
        return sum((chain.topology_ess or 0) * chain.new_share for chain in self.chains) or None

    @property
    def has_one_topology(self) -> bool:
        """Whether there are several chains, and all keep to one and the same topology."""
        return self.topology_ess is None and self.max_sdsf is not None and self.max_sdsf <= MOST_ASDSF

    @property
    def checks(self) -> dict[str, bool]:
        """Whether each check passes, by the check's name.

        A topology that never changes passes only if several chains have found the same topology.
        """
        checks = {
            "ess": self.ess >= LEAST_ESS,
            "topology_ess": self.has_one_topology
            if self.topology_ess is None
            else self.topology_ess >= LEAST_ESS,
            "psrf": self.psrf is not None and self.psrf <= MOST_PSRF,
        }
        if len(self.chains) > 1:
            checks["asdsf"] = self.asdsf is not None and self.asdsf <= MOST_ASDSF
        if self.split_gap is not None:
            checks["split_gap"] = not self.splits_disagree
        if self.copies:
            checks["copies"] = False
        return checks

    @property
    def passed(self) -> bool:
        """Whether every check passes, and the chains do not lie apart."""
        return all(self.checks.values()) and not self.lie_apart


def refuse_short_chains(trees: Trees, chains: Sequence[slice]) -> None:
    for chain in chains:
        if (size := chain.stop - chain.start) < mixing.FEWEST_TREES:
            raise GtpError(
                f"{trees.runs[chain.start].label(trees.files[chain.start])}: a chain of "
                f"{counted(size, 'tree')} is too short to judge; it takes at least {mixing.FEWEST_TREES}. "
                "Each file is one chain. Lower --burnin or --every, or run longer."
            )


def diagnose_chains(
    trees: Trees,
    chains: Sequence[slice],
    split_counts: Sequence[SplitCounts],
    with_map: bool,
    jobs: int | None,
) -> Diagnosis:
    """Compute all the figures of a diagnosis. `chains` are slices of `trees`.

    `trees` may be thinned, while the `split_counts` have seen every tree.
    """
    distances = without_rounding(matrix_in_memory(trees, "geodesic", jobs), trees.forest)
    trace = distances[distances.sum(axis=1).argmin()].copy()
    picture = (
        principal_coordinates(DistanceMatrix(distances, trees.names, trees.names), 2) if with_map else None
    )
    squares = np.square(distances, out=distances)
    correlations = [mixing.autocorrelation(squares[chain, chain]) for chain in chains]
    unsettled = [mixing.unsettled_trees(squares[chain, chain]) for chain in chains]
    psrf = mixing.scale_reduction(squares, mixing.halves(chains))
    between = mixing.scale_reduction(squares, chains)
    lie_apart = bool(squares.any()) if between is None else between > _APART
    del distances, squares  # This frees the memory for the next matrix.

    runs = [trees.runs[chain.start] for chain in chains]
    repeats = find_repeats([own.fingerprints for own in split_counts], [run.opening for run in runs])
    found = tuple(
        Chain(
            file=trees.files[chain.start],
            trees=chain.stop - chain.start,
            ess=mixing.effective_size(correlations[number]),
            topology_ess=_topology_ess(trees[chain], jobs),
            burnin=trees.numbers[chain.start] - 1,
            suggested_burnin=trees.numbers[chain.start + unsettled[number]] - 1,
            numbers=trees.numbers[chain],
            trace=trace[chain],
            autocorrelation=correlations[number],
            run=runs[number].replicate,
            counted=split_counts[number].trees,
            repeats=repeats[number],
            restarts=runs[number].restart is not None and not runs[number].is_shuffled,
            is_shuffled=runs[number].is_shuffled,
        )
        for number, chain in enumerate(chains)
    )
    agreement = Agreement(split_counts, trees.taxa, trees.space.rooted)
    several = agreement.has_figures
    gap = agreement.widest_gap([chain.topology_ess for chain in found]) if several else None
    return Diagnosis(
        chains=found,
        psrf=psrf,
        asdsf=float(agreement.deviations().mean()) if several else None,
        max_sdsf=float(agreement.deviations().max()) if several else None,
        disputed=agreement.disputed() if several else (),
        splits_disagree=gap is not None and gap > MOST_GAP,
        lie_apart=lie_apart,
        split_frequencies=agreement.frequencies,
        map=picture,
        split_gap=gap,
        splits=tuple(map(agreement.named, range(agreement.frequencies.shape[1]))) if with_map else (),
        cautions=tuple(_cautions(found)),
    )


def chain_names(chains: Sequence[Chain]) -> list[str]:
    return short_run_names([(chain.file, chain.run) for chain in chains])


def _cautions(chains: Sequence[Chain]) -> Iterator[str]:
    names = chain_names(chains)
    for number, chain in enumerate(chains):
        if chain.repeats and chain.repeats.of == number:
            yield (
                f"{chain.repeats.share:.0%} of the trees of {names[number]} repeat its earlier ones in the "
                "same order, as when a file is joined to itself. They add nothing to the ESS."
            )
        elif chain.repeats:
            yield (
                f"chain {number + 1} ({names[number]}) has the same trees as chain {chain.repeats.of + 1} "
                f"({names[chain.repeats.of]}): it is a copy, or was run with the same seed. It adds nothing "
                "to the ESS, and their agreement means nothing."
            )


def _topology_ess(chain: Trees, jobs: int | None) -> float | None:
    """Return a chain's effective sample size by Robinson-Foulds distances, or None if it has one topology."""
    distances = matrix_in_memory(chain, "rf", jobs)
    if not distances.any():
        return None
    return mixing.effective_size(mixing.autocorrelation(np.square(distances, out=distances)))
