"""The report of `gtp check`: what each file holds."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from gtp_cli.reading.findings import Findings
from gtp_cli.reading.records import ParsedTree, TreeFile
from gtp_cli.reading.sample import Sample
from gtp_cli.text import counted, listed, quoted

_MOST_ERRORS = 200


def report(sample: Sample, findings: Findings, rooted: bool, with_notes: bool) -> str:
    errors, warnings = findings.errors, findings.warnings
    lines = list(describe_files(sample, rooted))
    lines += [f"error: {message}" for message in errors[:_MOST_ERRORS]]
    if len(errors) > _MOST_ERRORS:
        lines.append(f"... and {counted(len(errors) - _MOST_ERRORS, 'more error')}")
    lines += [f"warning: {message}" for message in warnings]
    lines += [f"note: {message}" for message in findings.notes if with_notes]
    verdict = "would refuse these trees" if errors else f"would compare {counted(len(sample.parsed), 'tree')}"
    lines.append(
        f"{counted(len(errors), 'error')}, {counted(len(warnings), 'warning')}: gtp matrix {verdict}."
    )
    return "\n".join([*lines, ""])


def describe_files(sample: Sample, rooted: bool) -> Iterator[str]:
    by_file: dict[TreeFile, list[ParsedTree]] = {file: [] for file in sample.files}
    for tree in sample.parsed:
        by_file[tree.statement.file].append(tree)
    for file, trees in by_file.items():
        yield file.label
        if file.found or file.incomplete:
            yield f"  format      {', '.join([file.format, *file.wrapping])}"
        yield f"  trees       {_kept_and_dropped(file, len(trees))}"
        if trees:
            yield f"  taxa        {_occupancy(trees, sample.taxa)}"
            yield f"  rooting     {_rooting(trees)}"
            yield f"  polytomies  {_polytomies(trees, rooted)}"
        yield ""
    if len(by_file) > 1 and sample.parsed:
        yield "all files"
        yield f"  trees       {len(sample.parsed):,} kept"
        yield f"  taxa        {_occupancy(sample.parsed, sample.taxa)}"
        yield ""


def _kept_and_dropped(file: TreeFile, kept: int) -> str:
    reasons = {
        "as burn-in": file.burnt,
        "by thinning": file.thinned,
        "as unreadable": file.found - file.burnt - file.thinned - file.gaps - kept,
        "as NA": file.gaps,
        "as incomplete": file.incomplete,
    }
    dropped = ", ".join(f"{count:,} {reason}" for reason, count in reasons.items() if count)
    return f"{kept:,} kept, {sum(reasons.values()):,} dropped" + (f" ({dropped})" if dropped else "")


def _occupancy(trees: Sequence[ParsedTree], names: Sequence[str]) -> str:
    counts = np.bincount(np.concatenate([tree.taxa for tree in trees]))
    present = np.flatnonzero(counts)
    everywhere = int(np.sum(counts == len(trees)))
    if everywhere == len(present):
        return f"{everywhere:,}, all in every tree (occupancy 100%)"
    rarest = sorted(present[counts[present] < len(trees)].tolist(), key=lambda taxon: counts[taxon])
    shown = [f"{quoted(names[taxon])} in {counts[taxon]:,}" for taxon in rarest[:5]]
    sizes = [len(tree.taxa) for tree in trees]
    return (
        f"{len(present):,}, of which {everywhere:,} in every tree; {min(sizes):,} to {max(sizes):,} a tree "
        f"(occupancy {sum(sizes) / len(trees) / len(present):.1%})\n"
        f"  rarest      {listed(shown, 5, len(rarest))}"
    )


def _rooting(trees: Sequence[ParsedTree]) -> str:
    marks = Counter(tree.statement.marks.rooted for tree in trees)
    parts = [
        f"{marks[mark]:,} marked {word}"
        for mark, word in ((True, "rooted"), (False, "unrooted"))
        if marks[mark]
    ]
    two_child = sum(tree.raw.has_two_child_root() for tree in trees)
    return ", ".join([*(parts or ["not marked"]), f"{two_child:,} with a two-child root"])


def _polytomies(trees: Sequence[ParsedTree], rooted: bool) -> str:
    written = zero = 0
    for tree in trees:
        children, root = tree.raw.branching()
        written += bool(np.any(children[root + 1 :] > 2) or children[root] > 3 - rooted)
        zero += tree.zero_edges > 0
    found = f"in {counted(written, 'tree')}" if written else "none"
    return found + (f"; {counted(zero, 'tree')} with interior edges of length 0" if zero else "")
