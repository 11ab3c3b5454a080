"""The error for trees that nothing pairs, which shows how to write fields for the user's own files."""

import shlex
from collections import Counter
from collections.abc import Collection
from itertools import combinations

from gtp_cli.errors import GtpError
from gtp_cli.reading.labels import key_of
from gtp_cli.reading.matching.sources import Source, find_sources
from gtp_cli.text.names import differing_parts, pattern_of, words_of
from gtp_cli.text.phrases import counted, listed

_MOST_TRIED = 200


def unclear_pairs(estimates: list[Source], references: list[Source]) -> GtpError:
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
    after = pattern_of([cut[1] for cut in cuts], "*" if "{method}" in before else "{method}")
    return f"{before}{{id}}{after}", f"{start}{{id}}{end}"


def _around(path: str, values: Collection[str]) -> tuple[str, str] | None:
    """Return what stands before and after the longest of the values in a path. Of two, it takes the last."""
    words = words_of(path)
    spans = [
        (end - first, first)
        for first, end in combinations(range(len(words) + 1), 2)
        if "".join(words[first:end]) in values
    ]
    if not spans:
        return None
    size, first = max(spans)
    return "".join(words[:first]), "".join(words[first + size :])


def _would_pair(ours: str, theirs: str, estimates: list[Source], references: list[Source]) -> bool:
    """Whether two paths with {id} find just the user's files, and give most estimates a reference."""
    try:
        found, partners = find_sources([ours], [theirs])
    except GtpError:
        return False
    sizes = {source.label: source.found for source in (*estimates, *references)}
    if {source.label for source in (*found, *partners)} != set(sizes):
        return False
    size_of_partner = {source.values["id"]: sizes[source.label] for source in partners}
    fits = [
        size_of_partner[cut["id"]] in (1, sizes[source.label])
        for source in found
        for cut in source.cuts
        if cut["id"] in size_of_partner
    ]
    return all(fits) and 2 * len(fits) >= len(found)
