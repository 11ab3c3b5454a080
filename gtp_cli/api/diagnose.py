"""Whether the chains of a Bayesian analysis can be trusted."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, chain, pairwise

from gtp_cli.api.trees import require_one_space, together, warn_of_weights
from gtp_cli.errors import require_package
from gtp_cli.reading.options import thinning_step
from gtp_cli.stats.chains.diagnosis import USUAL_LENGTH, Diagnosis, diagnose_chains
from gtp_cli.treespace.trees import Trees


def diagnose(
    chains: Trees | Sequence[Trees], *, thin: bool = True, with_map: bool = False, jobs: int | None = None
) -> Diagnosis:
    """ESS, PSRF and ASDSF. Each file that the trees came from is a chain, or else each item of a list.

    With `thin`, long chains are thinned evenly to about 1,000 trees. `with_map` needs the `plot` extra.
    """
    if with_map:
        require_package("scipy", "a map")
    trees, spans = (chains, _spans_of_files(chains)) if isinstance(chains, Trees) else _joined(chains, jobs)
    require_one_space(trees.space, "a diagnosis")
    warn_of_weights(trees)
    kept = [span[:: thinning_step(len(span), USUAL_LENGTH) if thin else 1] for span in spans]
    if kept != spans:
        trees = trees.chosen(list(chain(*kept)))
    ends = accumulate(map(len, kept), initial=0)
    return diagnose_chains(trees, [slice(*pair) for pair in pairwise(ends)], with_map, jobs)


def _spans_of_files(trees: Trees) -> list[range]:
    """A file that was named twice is two chains."""
    files, numbers = trees.files, trees.numbers
    starts = [i for i in range(1, len(trees)) if files[i] != files[i - 1] or numbers[i] <= numbers[i - 1]]
    return [range(*pair) for pair in pairwise([0, *starts, len(trees)])]


def _joined(chains: Sequence[Trees], jobs: int | None) -> tuple[Trees, list[range]]:
    if not chains or not all(isinstance(trees, Trees) for trees in chains):
        raise TypeError("expected what read_trees returns, or a list of those")
    joined = replace(
        together(chains, jobs),
        files=tuple(file for trees in chains for file in trees.files),
        numbers=tuple(number for trees in chains for number in trees.numbers),
        weights=tuple(weight for trees in chains for weight in trees.weights),
    )
    return joined, [range(*pair) for pair in pairwise(accumulate(map(len, chains), initial=0))]
