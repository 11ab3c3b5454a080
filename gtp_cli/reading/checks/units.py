"""Notes where files seem to have their lengths in different units, such as years and substitutions."""

from collections.abc import Sequence

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import Forest
from gtp_cli.reading.records import Origin, TreeFile
from gtp_cli.treespace.patchy.tempering import quantile_by_tree

# Files are in other units if their lengths leave a gap of this factor, which the rates of genes do not. The
# gap must be wider if there are few trees on one side.
_GAP_AMONG_MANY, _GAP_AMONG_FEW, _MANY = 20, 100, 5
_NO_SUBSTITUTION = 1e-5  # A mean length under this is that of the placeholders which programs write.


def note_other_units(forest: Forest, origins: Sequence[Origin]) -> None:
    """Add a note if the files fall into two groups by their typical edge length, with none between."""
    numbers: dict[TreeFile, int] = {}
    file_of = np.array([numbers.setdefault(origin.file, len(numbers)) for origin in origins])
    if len(numbers) < 2:
        return
    means = forest.of_all_lengths(np.add) / (np.diff(forest.start) - 1 + forest.taxon_counts)
    is_known = means > _NO_SUBSTITUTION
    typical = quantile_by_tree(means[is_known], file_of[is_known], len(numbers), 0.5)
    files = np.argsort(typical)[: np.count_nonzero(typical > 0)]
    if len(files) < 2:
        return
    gaps = typical[files[1:]] / typical[files[:-1]]
    place = int(gaps.argmax())
    shorter = np.count_nonzero(np.isin(file_of, files[: place + 1]))
    if gaps[place] >= (_GAP_AMONG_MANY if min(shorter, len(origins) - shorter) >= _MANY else _GAP_AMONG_FEW):
        low, high = (list(numbers)[file].label for file in files[place : place + 2])
        reporting.note(
            f"the edges in {high} are about {float(f'{gaps[place]:.2g}'):,.0f} times as long as those in "
            f"{low}, as if in another unit, and that will drown any difference in shape. --normalize scales "
            "all trees to one size."
        )
