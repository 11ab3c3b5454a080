"""All the checks of a set of chains, and the thresholds that they are held to."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from gtp_cli.batch.run import matrix_in_memory
from gtp_cli.errors import GtpError
from gtp_cli.kernel.arrays import Floats
from gtp_cli.stats.chains import mixing
from gtp_cli.stats.chains.agreement import Agreement, DisputedSplit
from gtp_cli.stats.embedding import Embedding, principal_coordinates
from gtp_cli.text import counted
from gtp_cli.treespace.matrix import DistanceMatrix
from gtp_cli.treespace.trees import Trees

USUAL_LENGTH = 1000  # trees, to which a longer chain is thinned
LEAST_ESS = 200
MOST_PSRF = 1.01
MOST_ASDSF = 0.01
# Whole chains that spread this much wider together than alone lie in different places.
_APART = 1.1


@dataclass(frozen=True, eq=False)
class Chain:
    """One chain of a `Diagnosis`. Burn-in is counted in trees from the start of the file."""

    file: str
    trees: int
    ess: float
    topology_ess: float | None  # None if the chain never leaves one topology
    burnin: int
    suggested_burnin: int
    numbers: tuple[int, ...] = field(repr=False)  # each tree's place in the file
    trace: Floats = field(repr=False)  # each tree's distance from the most central tree of all chains
    autocorrelation: Floats = field(repr=False)  # by lag

    @property
    def is_stuck(self) -> bool:
        """Whether all its trees are the same."""
        return self.topology_ess is None and bool(np.all(self.trace == self.trace[0]))


@dataclass(frozen=True, eq=False)
class Diagnosis:
    """What `gtp_cli.diagnose` found."""

    chains: tuple[Chain, ...]
    psrf: float | None  # None if no half of any chain moves
    asdsf: float | None  # None for one chain
    max_sdsf: float | None
    disputed: tuple[DisputedSplit, ...]
    splits_disagree: bool  # by more than chance explains
    lie_apart: bool  # whether the chains sample different regions, by topology or by lengths
    split_frequencies: Floats = field(repr=False)  # [chain, split]
    map: Embedding | None = field(repr=False)

    @property
    def ess(self) -> float:
        return sum(chain.ess for chain in self.chains)

    @property
    def topology_ess(self) -> float | None:
        return sum(chain.topology_ess or 0 for chain in self.chains) or None

    @property
    def checks(self) -> dict[str, bool]:
        """Whether each figure passes. One topology throughout passes only if several chains found it."""
        checks = {
            "ess": self.ess >= LEAST_ESS,
            "topology_ess": self.asdsf == 0 if self.topology_ess is None else self.topology_ess >= LEAST_ESS,
            "psrf": self.psrf is not None and self.psrf <= MOST_PSRF,
        }
        return checks if self.asdsf is None else checks | {"asdsf": self.asdsf <= MOST_ASDSF}

    @property
    def passed(self) -> bool:
        return all(self.checks.values())


def diagnose_chains(trees: Trees, chains: Sequence[slice], with_map: bool, jobs: int | None) -> Diagnosis:
    for chain in chains:
        if (size := chain.stop - chain.start) < mixing.FEWEST_TREES:
            raise GtpError(
                f"{trees.files[chain.start]}: a chain of {counted(size, 'tree')} is too short to judge; it "
                f"takes at least {mixing.FEWEST_TREES}. Each file is one chain. Lower --burnin or --every, "
                f"or run longer."
            )
    distances = matrix_in_memory(trees, "geodesic", jobs)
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
    del distances, squares  # to make room for the next matrix

    found = tuple(
        Chain(
            file=trees.files[chain.start],
            trees=chain.stop - chain.start,
            ess=mixing.effective_size(correlation),
            topology_ess=_topology_ess(trees[chain], jobs),
            burnin=trees.numbers[chain.start] - 1,
            suggested_burnin=trees.numbers[chain.start + dropped] - 1,
            numbers=trees.numbers[chain],
            trace=trace[chain],
            autocorrelation=correlation,
        )
        for chain, correlation, dropped in zip(chains, correlations, unsettled, strict=True)
    )
    agreement = Agreement(trees, chains)
    several = len(chains) > 1
    return Diagnosis(
        chains=found,
        psrf=psrf,
        asdsf=float(agreement.deviations().mean()) if several else None,
        max_sdsf=float(agreement.deviations().max()) if several else None,
        disputed=agreement.disputed() if several else (),
        splits_disagree=agreement.is_beyond_chance([chain.topology_ess for chain in found]),
        lie_apart=lie_apart,
        split_frequencies=agreement.frequencies,
        map=picture,
    )


def _topology_ess(chain: Trees, jobs: int | None) -> float | None:
    distances = matrix_in_memory(chain, "rf", jobs)
    if not distances.any():
        return None
    return mixing.effective_size(mixing.autocorrelation(np.square(distances, out=distances)))
