"""Finds the order of windows along the genome, if a file pattern has put win10 before win2."""

from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np

from gtp_cli import reporting
from gtp_cli.kernel.arrays import Longs
from gtp_cli.text.names import is_in_text_order, order_by_numbers

_FEWEST_SORTED = 10  # Fewer files in a row may be in the order of text by chance.


def along_genome(files: Sequence[str]) -> Longs:
    """Return the trees in their order along the genome, given each tree's file.

    Files that come in alphabetical order are sorted by their numbers. Files that the user has put in another
    order keep this order.
    """
    names, sizes = zip(*((file, len(list(trees))) for file, trees in groupby(files)), strict=True)
    breaks = [place for place, pair in enumerate(pairwise(names), 1) if not is_in_text_order(pair)]
    order = np.arange(len(names))
    for first, end in pairwise([0, *breaks, len(names)]):
        if end - first >= _FEWEST_SORTED:
            order[first:end] = np.add(first, order_by_numbers(names[first:end]))
    for place in np.flatnonzero(np.diff(np.argsort(order)) < 0)[:1].tolist():
        reporting.note(
            f"the files are in the order of text, which puts {names[place]} before {names[place + 1]}. "
            "Neighbours and regions go by the numbers in their names. The rows keep the order of the input."
        )
    return np.argsort(np.repeat(np.argsort(order), sizes), kind="stable")
