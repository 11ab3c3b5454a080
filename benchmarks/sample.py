"""A file of trees to measure on."""

import math
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import gtp_cli
from benchmarks import simulate
from benchmarks.measure import GTP
from gtp_cli.reading.formats.statements import read_statements
from gtp_cli.reading.options import Prune, ReadOptions
from gtp_cli.reading.records import TreeFile


@dataclass
class Sample:
    path: Path
    is_given: bool
    prune: Prune | None = None

    @property
    def name(self) -> str:
        return self.path.name.split(".")[0]

    @cached_property
    def rooted(self) -> bool:
        return bool(
            next(read_statements(TreeFile(self.name, str(self.path)), ReadOptions())).origin.marks.rooted
        )

    @property
    def arguments(self) -> list[object]:
        return [self.path, "--rooted" if self.rooted else "--unrooted"]

    @property
    def size(self) -> str:
        return f"{len(self.trees):,} x {len(self.trees.taxa):,}"

    @cached_property
    def trees(self) -> gtp_cli.Trees:
        return gtp_cli.read_trees(self.path, rooted=self.rooted, prune=self.prune)

    @property
    def pairs(self) -> int:
        return math.comb(len(self.trees), 2)


@dataclass
class Bench:
    samples: list[Sample]
    gene_sets: list[Sample]  # which may lack taxa
    folder: Path  # for temporary files
    baseline: str | None  # the Python of another gtp

    @property
    def baseline_gtp(self) -> str:
        return str(Path(self.baseline).with_name("gtp")) if self.baseline else GTP

    @cached_property
    def similar(self) -> list[Sample]:
        """As in a posterior sample, from small trees to large ones."""
        return [
            Sample(self.written(f"similar-{taxa}.nwk", simulate.similar(count, taxa)), False)
            for count, taxa in ((400, 128), (400, 136), (400, 200), (300, 500), (200, 2000))
        ]

    def written(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text)
        return self.folder / name
