"""The report of `gtp check`: what each file holds."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from gtp_cli.reading.findings import Findings
from gtp_cli.reading.records import ParsedTree, TreeFile
from gtp_cli.reading.sample import Sample
from gtp_cli.text.phrases import counted, listed, quoted

# What fits in a screen.
_MOST_FILES = 4
_MOST_ERRORS = 8


def report(sample: Sample, findings: Findings, rooted: bool, with_notes: bool) -> str:
    errors, warnings = findings.errors, findings.warnings
    is_summed = findings.is_brief and len(sample.files) > _MOST_FILES
    lines = list(_describe_together(sample, rooted) if is_summed else describe_files(sample, rooted))
    shown = errors[:_MOST_ERRORS] if findings.is_brief else errors
    lines += [f"error: {message}" for message in shown]
    if len(errors) > len(shown):
        lines.append(f"... and {counted(len(errors) - len(shown), 'more error')}, which --all lists")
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
        yield from _describe([file], trees, sample.taxa, rooted)
    if len(by_file) > 1 and sample.parsed:
        yield "all files"
        yield f"  trees       {len(sample.parsed):,} kept"
        yield f"  taxa        {_occupancy(sample.parsed, sample.taxa)}"
        yield ""


def _describe_together(sample: Sample, rooted: bool) -> Iterator[str]:
    first, last = sample.files[0].label, sample.files[-1].label
    yield f"{len(sample.files):,} files, from {first} to {last} (--all lists each)"
    yield from _describe(sample.files, sample.parsed, sample.taxa, rooted)


def _describe(
    files: Sequence[TreeFile], trees: Sequence[ParsedTree], taxa: Sequence[str], rooted: bool
) -> Iterator[str]:
    formats = (", ".join([file.format, *file.wrapping]) for file in files if file.found or file.incomplete)
    if shown := "; ".join(dict.fromkeys(formats)):
        yield f"  format      {shown}"
    yield f"  trees       {_kept_and_dropped(files, len(trees))}"
    if (runs := sum(len(file.runs) for file in files)) > len(files):
        yield f"  runs        {runs:,}, by Replicate_ID"
    if trees:
        yield f"  taxa        {_occupancy(trees, taxa)}"
        yield f"  rooting     {_rooting(trees)}"
        yield f"  polytomies  {_polytomies(trees, rooted)}"
    yield ""


def _kept_and_dropped(files: Sequence[TreeFile], kept: int) -> str:
    accounted = sum(file.burnt + file.thinned + file.gaps + file.left_out for file in files)
    reasons = {
        "as burn-in": sum(file.burnt for file in files),
        "by thinning": sum(file.thinned for file in files),
        "by --exclude or --min-taxa": sum(file.left_out for file in files),
        "as unreadable": sum(file.found for file in files) - accounted - kept,
        "as NA": sum(file.gaps for file in files),
        "as incomplete": sum(file.incomplete for file in files),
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
