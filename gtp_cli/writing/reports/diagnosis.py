"""A diagnosis of chains, for people and as JSON. The schema is in docs/reference.md."""

import json
import math
from collections.abc import Iterator

from gtp_cli.stats.chains.agreement import LEAST_FREQUENCY, MOST_GAP
from gtp_cli.stats.chains.diagnosis import LEAST_ESS, MOST_ASDSF, MOST_PSRF, Diagnosis, chain_names
from gtp_cli.text.layout import aligned, paragraph
from gtp_cli.text.phrases import counted, listed
from gtp_cli.treespace.newick import braced

_SCHEMA_VERSION = 1
_SPLITS_SHOWN = 5
_WIDE_SDSF = 0.3  # Chains that are too short for a test may still differ this much.
# Each of these checks has its limit, and the decimals that it is shown with.
_UPPER_LIMITS = {"psrf": (MOST_PSRF, 4), "asdsf": (MOST_ASDSF, 4), "split_gap": (MOST_GAP, 1)}
_MEANINGS = {
    "ess": ("ESS", f"{LEAST_ESS} or more", "how many independent trees the sample is worth"),
    "topology_ess": ("topology ESS", f"{LEAST_ESS} or more", "the same, with branch lengths ignored"),
    "psrf": ("PSRF", f"{MOST_PSRF} or less", "1 if every half of a chain covers the same trees"),
    "asdsf": ("ASDSF", f"{MOST_ASDSF} or less", "how much a split's frequency varies between chains"),
    "split_gap": ("split gap", f"{MOST_GAP} or less", "the widest gap between chains, in standard errors"),
    "copies": ("copies", "0", "chains that repeat trees, so are not runs of their own"),
}


def as_text(result: Diagnosis) -> str:
    names = chain_names(result.chains)
    blocks = [_chain_table(result, names), _figure_table(result), *map(paragraph, _advice(result, names))]
    if result.splits_disagree:
        blocks.append(_split_table(result))
    return "\n\n".join(blocks) + "\n"


def _chain_table(result: Diagnosis, names: list[str]) -> str:
    rows = [["chain", "file", "trees", "ESS", "topology ESS", "burn-in", "suggested"]]
    for number, (name, chain) in enumerate(zip(names, result.chains, strict=True), 1):
        topology = "none" if chain.topology_ess is None else f"{chain.topology_ess:,.1f}"
        figures = [f"{chain.ess:,.1f}", topology, f"{chain.burnin:,}", f"{chain.suggested_burnin:,}"]
        rows.append([str(number), name, f"{chain.trees:,}", *figures])
    return "\n".join(aligned(rows, range(2, 7)))


def _figure_table(result: Diagnosis) -> str:
    rows = [["check", "found", "wanted", "", "meaning"]]
    for key, passes in result.checks.items():
        name, wanted, meaning = _MEANINGS[key]
        rows.append([name, _figure(key, getattr(result, key)), wanted, "ok" if passes else "FAILS", meaning])
    return "\n".join(aligned(rows, [1]))


def _figure(key: str, value: float | None) -> str:
    """Format the value of the check `key` for the report.

    It is rounded away from passing, so that a failure never looks like the limit.
    """
    if value is None:
        return "none"
    if key not in _UPPER_LIMITS:
        return f"{math.floor(value):,}"
    limit, decimals = _UPPER_LIMITS[key]
    return f"{max(value, limit + 10**-decimals) if value > limit else value:.{decimals}f}"


def _split_table(result: Diagnosis) -> str:
    rows = [[*(f"chain {number}" for number in range(1, len(result.chains) + 1)), "split"]]
    for split in result.disputed[:_SPLITS_SHOWN]:
        rows.append([*(f"{frequency:.0%}" for frequency in split.frequencies), braced(split.taxa, 4)])
    return "\n".join(
        [
            "The share of each chain's trees that have the most disputed splits:",
            *aligned(rows, range(len(result.chains))),
        ]
    )


def _advice(result: Diagnosis, names: list[str]) -> Iterator[str]:
    chains = list(zip(names, result.chains, strict=True))
    unsettled = [name for name, chain in chains if chain.suggested_burnin > chain.burnin]
    if shuffled := [name for name, chain in chains if chain.is_shuffled]:
        yield (
            f"Out of order: the trees of {listed(shuffled)} are not in the order of their states, so the ESS "
            "and the burn-in mean nothing. Give the sampler's own file."
        )
    if restarted := [name for name, chain in chains if chain.restarts]:
        yield (
            f"Not one run: the trees of {listed(restarted)} start again part of the way, and the figures "
            "above take them as one chain. Split the file where the warning says."
        )
    if unsettled:
        yield (
            f"Drop more burn-in. The first trees of {listed(unsettled)} lie far from the later ones, and "
            f"distort every figure above. Run this again with --burnin "
            f"{max(chain.suggested_burnin for _, chain in chains)} or more."
        )
    if stuck := [name for name, chain in chains if chain.is_stuck]:
        yield (
            f"Stuck: the trees of {listed(stuck)} never change, so there is no topology ESS. "
            "Check the analysis, and run it again."
        )
    if fixed := [name for name, chain in chains if chain.topology_ess is None and not chain.is_stuck]:
        cause = (
            "All chains have the same topology, so the data may simply leave no doubt, unless they all "
            "started from it."
            if result.has_one_topology
            else "The data may leave no doubt, or it may be stuck: compare runs from other starting trees."
        )
        where = " in the thinned sample" if any(chain.counted > chain.trees for _, chain in chains) else ""
        yield f"There is no topology ESS for {listed(fixed)}, which never left one topology{where}. {cause}"
    if len(chains) > 1 and result.asdsf is None:
        yield (
            f"There is no ASDSF, since no split is in {LEAST_FREQUENCY:.0%} of the trees of any chain. These "
            "trees say next to nothing about the topology: check that the analysis used the data."
        )
    if result.splits_disagree or result.lie_apart:
        about_splits = result.splits_disagree or (result.max_sdsf or 0) > _WIDE_SDSF
        subject = "splits" if about_splits else "branch lengths, more than about splits"
        yield (
            f"The chains disagree about {subject}. They sample different trees, so do not pool them or trust "
            "their support values. Run longer, with more heated chains or other moves, and check the model."
        )
    elif result.copies:
        yield "Repeated trees are not new evidence. Give each run once, and start each run from its own seed."
    elif not result.passed and not stuck:
        yield from _why_too_short(result)
    elif result.passed and not (unsettled or restarted or shuffled):
        yield (
            "These checks found no sign of trouble. That is no proof: all chains may have missed the same "
            "trees, and the other parameters of the model need checks of their own."
        )
    if len(chains) == 1:
        yield "One chain cannot show what it has missed. Run a second chain, and give both files."


def _why_too_short(result: Diagnosis) -> Iterator[str]:
    """Say which checks fail for lack of trees, and how many times as many are needed.

    Errors of sampling fall with the root of a chain's length.
    """
    checks, reasons, factors = result.checks, [], [2.0]
    if (least := min(result.ess, result.topology_ess or math.inf)) < LEAST_ESS:
        reasons.append(f"the sample is worth only {counted(math.floor(least), 'independent tree')}")
        factors.append(LEAST_ESS / least)
    if not checks["psrf"]:
        reasons.append("the halves of the chains cover different trees, as if they were still drifting")
    if result.asdsf is not None and not checks["asdsf"]:
        reasons.append("the frequencies of splits, which are your support values, are still imprecise")
        factors.append((result.asdsf / MOST_ASDSF) ** 2)
    if reasons:
        subject = "The chain is" if len(result.chains) == 1 else "The chains are"
        yield (
            f"{subject} too short: {', and '.join(reasons)}. "
            f"Run longer, until you have about {math.ceil(max(factors)):,} times as many trees."
        )


def as_json(result: Diagnosis, digits: int) -> str:
    def rounded(value: float | None) -> float | None:
        return None if value is None else float(f"{value:.{digits}g}")

    record = {
        "schema_version": _SCHEMA_VERSION,
        "chains": [
            {
                "file": chain.file,
                "run": chain.run,
                "trees": chain.trees,
                "counted": chain.counted,
                "ess": rounded(chain.ess),
                "topology_ess": rounded(chain.topology_ess),
                "suggested_burnin": chain.suggested_burnin,
            }
            for chain in result.chains
        ],
        "psrf": rounded(result.psrf),
        "asdsf": rounded(result.asdsf),
        "max_sdsf": rounded(result.max_sdsf),
        "split_gap": rounded(result.split_gap),
        "disputed": [
            {"taxa": split.taxa, "frequencies": list(map(rounded, split.frequencies))}
            for split in result.disputed
        ],
        "checks": result.checks,
        "passed": result.passed,
    }
    return json.dumps(record, indent=2, ensure_ascii=False) + "\n"
