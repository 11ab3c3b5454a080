"""How good a mean is, for people and as JSON. The schema is in docs/reference.md."""

import json

from gtp_cli.kernel.arrays import most_interior_edges
from gtp_cli.stats.mean.centre import Mean
from gtp_cli.text.phrases import counted

_SCHEMA_VERSION = 1


def summary(result: Mean, trees: int) -> str:
    tree = result.tree
    median = tree.name == "median"
    claim = "on the mean distance's excess over the least" if median else "on the distance to the true mean"
    scope = {
        "global": "in all of tree space",
        "orthant": "within this tree's orthant, since it has polytomies",
    }[result.bound_scope]
    edges, most = len(tree.arrays.length) - 1, most_interior_edges(len(tree.taxa), tree.rooted)
    return (
        f"{tree.name} of {counted(trees, 'tree')}, "
        f"with {edges:,} of {counted(most, 'possible interior edge')}\n"
        f"variance       {result.variance:.12g}\n"
        f"mean distance  {result.mean_distance:.12g}\n"
        f"rounds         {result.iterations}\n"
        f"error bound    {result.bound:.2g} {claim}, {scope}"
    )


def as_json(result: Mean, trees: int, seed: int) -> str:
    record = {
        "schema_version": _SCHEMA_VERSION,
        "statistic": result.tree.name,
        "trees": trees,
        "taxa": len(result.tree.taxa),
        "variance": result.variance,
        "mean_distance": result.mean_distance,
        "iterations": result.iterations,
        "converged": result.converged,
        "bound": result.bound,
        "bound_scope": result.bound_scope,
        "tolerance": result.tolerance,
        "seed": seed,
        "newick": result.tree.newick(),
    }
    return json.dumps(record, indent=2, ensure_ascii=False) + "\n"
