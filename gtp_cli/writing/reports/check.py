"""The report of `gtp check`: what each file holds."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from gtp_cli.kernel.arrays import Longs
from gtp_cli.reading.flat_trees import FlatTrees
from gtp_cli.reading.labels import CODE_PAGE
from gtp_cli.reading.records import TreeFile
from gtp_cli.reading.sample import Sample
from gtp_cli.reporting import Findings
from gtp_cli.text.phrases import counted, listed, quoted

# So many files and errors fit on a screen.
_MOST_FILES = 4
_MOST_ERRORS = 8


def report(sample: Sample, findings: Findings, rooted: bool, is_brief: bool, with_notes: bool) -> str:
    errors, warnings = findings.errors, findings.warnings
    is_summed = is_brief and len(sample.files) > _MOST_FILES
    lines = list(_describe_together(sample, rooted) if is_summed else describe_files(sample, rooted))
    shown = errors[:_MOST_ERRORS] if is_brief else errors
    lines += [f"error: {message}" for message in shown]
    if len(errors) > len(shown):
        lines.append(f"... and {counted(len(errors) - len(shown), 'more error')}, which --all lists")
    lines += [f"warning: {message}" for message in warnings]
    lines += [f"note: {message}" for message in findings.notes if with_notes]
    verdict = (
        "would refuse these trees" if errors else f"would compare {counted(len(sample.unpruned), 'tree')}"
    )
    lines.append(
        f"{counted(len(errors), 'error')}, {counted(len(warnings), 'warning')}: gtp matrix {verdict}."
    )
    return "\n".join([*lines, ""])


def describe_files(sample: Sample, rooted: bool) -> Iterator[str]:
    trees, first = sample.unpruned, 0
    sizes = Counter(origin.file for origin in trees.origins)
    for file in sample.files:
        yield file.label
        yield from _describe(sample, [file], first, first := first + sizes[file], rooted)
    if len(sample.files) > 1 and trees:
        yield "all files"
        yield f"  trees       {len(trees):,} kept"
        yield f"  taxa        {_occupancy(trees)}"
        yield ""


def _describe_together(sample: Sample, rooted: bool) -> Iterator[str]:
    files = list(sample.files)
    yield f"{len(files):,} files, from {files[0].label} to {files[-1].label} (--all lists each)"
    yield from _describe(sample, files, 0, len(sample.unpruned), rooted)


def _describe(sample: Sample, files: Sequence[TreeFile], first: int, end: int, rooted: bool) -> Iterator[str]:
    """Yield the lines that describe some files, which have the trees from `first` up to `end`."""
    formats = (
        ", ".join([file.format, *file.wrapping, *([CODE_PAGE] if file in sample.recoded else [])])
        for file in files
        if file.found or file.incomplete
    )
    if shown := "; ".join(dict.fromkeys(formats)):
        yield f"  format      {shown}"
    yield f"  trees       {_kept_and_dropped(sample, files, end - first)}"
    if (runs := sum(len(sample.files[file].thinning.runs) for file in files)) > len(files):
        yield f"  runs        {runs:,}, by Replicate_ID"
    if trees := sample.unpruned.span(first, end):
        yield f"  taxa        {_occupancy(trees)}"
        yield f"  rooting     {_rooting(trees)}"
        yield f"  polytomies  {_polytomies(trees, sample.zero_edges[first:end], rooted)}"
    yield ""


def _kept_and_dropped(sample: Sample, files: Sequence[TreeFile], kept: int) -> str:
    scanned = [sample.files[file] for file in files]
    reasons = {
        "as burn-in": sum(each.thinning.burnt for each in scanned),
        "by thinning": sum(each.thinning.thinned for each in scanned),
        "by --exclude or --min-taxa": sum(sample.left_out[file] for file in files),
        "as unreadable": 0,
        "as NA": sum(each.gaps for each in scanned),
    }
    reasons["as unreadable"] = sum(file.found for file in files) - sum(reasons.values()) - kept
    reasons["as incomplete"] = sum(file.incomplete for file in files)
    dropped = ", ".join(f"{count:,} {reason}" for reason, count in reasons.items() if count)
    return f"{kept:,} kept, {sum(reasons.values()):,} dropped" + (f" ({dropped})" if dropped else "")


def _occupancy(trees: FlatTrees) -> str:
    counts, names = np.bincount(trees.leaf_taxa), trees.taxa
    present = np.flatnonzero(counts)
    everywhere = int(np.sum(counts == len(trees)))
    if everywhere == len(present):
        return f"{everywhere:,}, all in every tree (occupancy 100%)"
    rarest = sorted(present[counts[present] < len(trees)].tolist(), key=lambda taxon: counts[taxon])
    shown = [f"{quoted(names[taxon])} in {counts[taxon]:,}" for taxon in rarest[:5]]
    sizes = trees.taxon_counts.tolist()
    return (
        f"{len(present):,}, of which {everywhere:,} in every tree; {min(sizes):,} to {max(sizes):,} a tree "
        f"(occupancy {sum(sizes) / len(trees) / len(present):.1%})\n"
        f"  rarest      {listed(shown, 5, len(rarest))}"
    )


def _rooting(trees: FlatTrees) -> str:
    marks = Counter(origin.marks.rooted for origin in trees.origins)
    parts = [
        f"{marks[mark]:,} marked {word}"
        for mark, word in ((True, "rooted"), (False, "unrooted"))
        if marks[mark]
    ]
    two_child = sum(int(block.shape().has_two_child_root.sum()) for block in trees.blocks())
    return ", ".join([*(parts or ["not marked"]), f"{two_child:,} with a two-child root"])


def _polytomies(trees: FlatTrees, zero_edges: Longs, rooted: bool) -> str:
    written, zero = 0, int(np.count_nonzero(zero_edges))
    for block in trees.blocks():
        *_, children, roots = block.shape()
        children[roots] -= not rooted
        written += len(block.trees_with(children > 2))
    found = f"in {counted(written, 'tree')}" if written else "none"
    return found + (f"; {counted(zero, 'tree')} with interior edges of length 0" if zero else "")
