"""Notes where the roots of the trees do not seem to suit --rooted, or its absence."""

import numpy as np

from gtp_cli import reporting
from gtp_cli.reading.flat_trees import FlatTrees
from gtp_cli.text.phrases import counted


def note_rooting(trees: FlatTrees, rooted: bool | None) -> None:
    if not trees or rooted is False:
        return
    is_marked = np.array([bool(origin.marks.rooted) for origin in trees.origins])
    has_two = np.concatenate([block.shape().has_two_child_root for block in trees.blocks()])
    if rooted and (count := int(np.sum(~is_marked & ~has_two))):
        reporting.note(
            f"the root has three or more children in {counted(count, 'tree')}, as in unrooted trees. "
            "--rooted takes that node for the true root: if it is not, root the trees or leave --rooted out."
        )
    if not rooted and (is_marked.any() or has_two.all()):
        sign = "are marked as rooted" if is_marked.any() else "all have two-child roots"
        reporting.note(f"the trees {sign}, but are compared as unrooted. Use --rooted if the root matters.")
