"""The errors for trees whose pairs are open, which show how to write fields for the user's own files."""

import shlex
from collections import Counter
from collections.abc import Collection, Mapping
from itertools import combinations

from gtp_cli.errors import GtpError
from gtp_cli.reading.checks.in_step import called
from gtp_cli.reading.labels import key_of
from gtp_cli.reading.matching.labels import Kind, Side
from gtp_cli.reading.matching.readings import Reading
from gtp_cli.reading.matching.sources import Source, find_sources
from gtp_cli.text.file_names import suffixes_of
from gtp_cli.text.names import differing_parts, pattern_of, words_of
from gtp_cli.text.phrases import counted, listed

_MOST_TRIED = 200


def two_readings(estimates: Side, references: Side, estimate: int, rivals: Mapping[int, Reading]) -> GtpError:
    """Return the error for an estimate that has another reference under each of two readings."""
    lines = [f"{called(estimates.trees[estimate])}: its labels fit two references. Say which is meant."]
    for reference, links in rivals.items():
        advice = f"pair by {listed([str(link.of_estimates) for link in links])} alone, as a field or a name."
        if all(link.is_of_files for link in links):
            ours = _path_with_fields(estimates, [link.of_estimates for link in links])
            theirs = _path_with_fields(references, [link.of_references for link in links])
            advice = f"write: gtp compare {shlex.quote(ours)} --against {shlex.quote(theirs)}"
        lines.append(f"For {called(references.trees[reference])}, {advice}")
    return GtpError("\n  ".join(lines))


def _path_with_fields(side: Side, kinds: list[Kind]) -> str:
    """Write the path of one side with the fields {id1}, {id2} and so on in place of these labels."""
    paths, template = [source.label for source in side.sources], side.sources[0].template
    fields = {kind: f"{{id{number}}}" for number, kind in enumerate(kinds, 1) if kind.what != "field"}
    levels = template.renamed({kind.key: field for kind, field in fields.items()}).split("/")[::-1]
    if template.is_one_file or "**" in template.text:
        levels = list(map(pattern_of, zip(*(path.split("/")[::-1] for path in paths), strict=False)))
    for kind, field in fields.items():
        if kind.what != "wildcard" and kind.depth is not None:
            levels[kind.depth] = field + ("" if kind.depth else pattern_of(list(map(suffixes_of, paths))))
    return "/".join(levels[::-1])


def names_most_references(estimates: list[Source], references: list[Source]) -> bool:
    """Return whether the paths of these estimates hold what tells over half of the references apart."""
    trees = [tree for source in references for tree in source.origins]
    names = [tree.file.label if tree.file.found == 1 else tree.own_name or "" for tree in trees]
    known = set(differing_parts(names)[1]) - {""} if len(estimates) > 1 else set()
    named = {cut[1] for source in estimates if (cut := _around(source.label, known))}
    return 2 * len(named) > len(trees)


def unclear_pairs(estimates: list[Source], references: list[Source]) -> GtpError:
    """Return the error for trees that neither their labels nor their order can pair."""
    lines = [
        f"{estimates[0].label}: it is not clear which reference belongs to which estimate.",
        f"The estimates: {_described(estimates)}.",
        f"The references: {_described(references)}.",
    ]
    paths = _with_fields([each.label for each in estimates], [each.label for each in references])
    if paths and _would_pair(*paths, estimates, references):
        lines += [
            "To pair files, put the same {field} in both paths, for the part that they share:",
            f"  gtp compare {shlex.quote(paths[0])} --against {shlex.quote(paths[1])}",
        ]
    else:
        lines.append("To pair trees, give them the same names, or put the same {field} in both paths.")
    lines.append("To pair the i-th estimate with the i-th reference, whatever their names, add --paired.")
    return GtpError("\n  ".join(lines))


def _described(sources: list[Source]) -> str:
    trees = [origin for source in sources for origin in source.origins]
    names = list(dict.fromkeys(origin.own_name for origin in trees if origin.own_name))
    text = f"{counted(len(trees), 'tree')} in {counted(len(sources), 'file')}, "
    text += f"named {listed(names, 3)}" if names else "without names"
    counts = Counter(key_of(origin.own_name) for origin in trees if origin.own_name)
    if repeated := listed([name for name, count in counts.items() if count > 1], 3):
        text += f" (more than once: {repeated})"
    for field in sources[0].template.fields:
        values = list(dict.fromkeys(source.values[field] for source in sources if field in source.values))
        text += f"; {{{field}}} is {listed(values, 3)}"
    return text


def _with_fields(estimates: list[str], references: list[str]) -> tuple[str, str] | None:
    """Write both sides as paths with {id} for what varies among the references, if the estimates have it."""
    start, values, end = differing_parts(references)
    known = set(values) - {""}
    cuts = [cut for path in estimates[:: len(estimates) // _MOST_TRIED + 1] if (cut := _around(path, known))]
    if not cuts:
        return None
    before = pattern_of([cut[0] for cut in cuts], "{method}")
    after = pattern_of([cut[2] for cut in cuts], "*" if "{method}" in before else "{method}")
    return f"{before}{{id}}{after}", f"{start}{{id}}{end}"


def _around(path: str, values: Collection[str]) -> tuple[str, str, str] | None:
    """Cut a path before and after the longest of the values that it holds. Of two, take the last."""
    words = words_of(path)
    spans = [
        span for span in combinations(range(len(words) + 1), 2) if "".join(words[slice(*span)]) in values
    ]
    first, end = max(spans, key=lambda span: (span[1] - span[0], span[0]), default=(0, 0))
    return ("".join(words[:first]), "".join(words[first:end]), "".join(words[end:])) if spans else None


def _would_pair(ours: str, theirs: str, estimates: list[Source], references: list[Source]) -> bool:
    """Whether two paths with {id} find just the user's files, and give most estimates a reference."""
    try:
        found, partners = find_sources([ours], [theirs])
    except GtpError:
        return False
    sizes = {source.label: source.found for source in (*estimates, *references)}
    size_of = {source.values["id"]: sizes.get(source.label) for source in partners}
    ids = [(own.label, cut["id"]) for own in found for cut in own.cuts if cut["id"] in size_of]
    has_same_files = {source.label for source in (*found, *partners)} == set(sizes)
    do_sizes_fit = all(size_of[value] in (1, sizes.get(path)) for path, value in ids)
    return has_same_files and do_sizes_fit and 2 * len(ids) >= len(found)
