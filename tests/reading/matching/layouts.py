"""Random benchmarks, laid out on disk as people do it. Each estimate is a copy of its reference."""

import glob
import random
from pathlib import Path
from typing import NamedTuple

from tests.samples import newick, random_tree

IDS = [
    ["1", "2", "3", "4", "10", "11"],
    ["0", "1", "2", "3", "4"],
    ["rep08", "rep09", "rep10", "rep11", "rep12"],
    ["ATP6", "COX1", "CYTB", "ND2", "RAG1"],
    ["s0.05", "s0.1", "s0.25", "s0.5", "s1.0"],
    ["n5_r1", "n5_r2", "n10_r1", "n10_r2", "n20_r1"],
]
# Their values agree by chance with those of the other side, and with the ids.
MEASUREMENTS = {
    "ntaxa": ["4"],
    "seconds": ["1", "2", "3", "4", "10", "11"],
    "model": ["GTR", "HKY", "JC", "K80", "TN93", "F81"],
    "nearest": ["ATP6", "COX1", "CYTB", "ND2", "RAG1"],
}


class Layout(NamedTuple):
    estimates: list[str]
    references: list[str]
    options: dict
    scorable: int  # how many of the estimates that are read have a reference


def tree_of(group, name):
    return newick(random_tree(random.Random(f"{group} {name}"), 6))


def random_layout(seed):
    """Write a benchmark into the current folder. It may have groups, methods, samples and missing trees."""
    rng = random.Random(seed)
    ids, groups = rng.choice(IDS), rng.choice([[""], [""], ["A/", "B/"], ["50/", "100/"]])
    group_field = "" if groups == [""] else rng.choice(["{group}/", "*/"])
    methods, every = rng.choice([["ml"], ["ml"], ["ml", "nj"]]), rng.choice([1, 1, 1, 2])

    def some_ids():
        return {group: rng.sample(ids, len(ids) - rng.choice([0, 0, 1, 2])) for group in groups}

    true = some_ids()
    references, _ = _written(rng, "true", true, group_field, _form(rng), 1)
    estimates, scorable, form, copies = [], 0, _form(rng), rng.choice([1, 1, 2, len(true[groups[0]])])
    for method in methods:
        arguments, files = _written(rng, method, some_ids(), group_field, form, copies)
        estimates += arguments
        scorable += sum(name in true[group] for group, names in files for name in names[::every])
    return Layout(estimates, references, {"every": every}, scorable)


def _form(rng):
    return rng.choice(
        ["files", "files", "folders", "table", "pandas", "R", "names last", "nexus", "measured", "measured"]
    )


def _written(rng, folder, ids_by_group, group_field, form, copies):
    """Return the arguments for one side, and for each file its group and the ids of its trees."""
    in_one_file = {
        "table": "all.tsv",
        "pandas": "all.csv",
        "R": "all.txt",
        "names last": "all.tsv",
        "nexus": "all.nex",
        "measured": "all.tsv",
    }
    path = in_one_file.get(form) or (
        "{id}/tree.nwk" if form == "folders" else "{id}" + rng.choice([".nwk", ".fa.tre"])
    )
    files, columns = [], rng.sample(list(MEASUREMENTS), rng.randint(1, 4))
    for group, ids in ids_by_group.items():
        for names in [ids] if form in in_one_file else [[name] * copies for name in ids]:
            file = Path(folder, group, path.replace("{id}", names[0]))
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(_text(form, [(name, tree_of(group, name)) for name in names], columns, rng))
            files.append((group, names))
    argument = f"{folder}/{group_field}{path if rng.random() < 0.4 else path.replace('{id}', '*')}"
    return (sorted(glob.glob(argument)) if "{" not in argument and rng.random() < 0.3 else [argument]), files


def _with_measurements(trees, columns, rng):
    """Return the lines of a table that has these columns, of which the first two stand before the trees."""
    rows = [("id", "tree", columns)]
    rows += [(name, tree, [rng.choice(MEASUREMENTS[column]) for column in columns]) for name, tree in trees]
    return ["\t".join([name, *cells[:2], tree, *cells[2:]]) for name, tree, cells in rows]


def _text(form, trees, columns, rng):
    lines = {
        "table": [f"{name}\t{rng.choice(['GTR', 'JC'])}\t{tree}" for name, tree in trees],
        "pandas": [",gene,tree", *(f'{row},{name},"{tree}"' for row, (name, tree) in enumerate(trees))],
        "R": ["gene\ttree", *(f"{row}\t{name}\t{tree}" for row, (name, tree) in enumerate(trees, 1))],
        "measured": _with_measurements(trees, columns, rng),
        "names last": [f"{tree}\t{name}" for name, tree in trees],
        "nexus": ["#NEXUS", "begin trees;", *(f"tree '{name}' = {tree}" for name, tree in trees), "end;"],
    }
    return "".join(f"{line}\n" for line in lines.get(form, [tree for _, tree in trees]))
