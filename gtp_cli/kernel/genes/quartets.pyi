# What Python may call in quartets.pyx.

import numpy as np
from numpy.typing import NDArray

from gtp_cli.kernel.arrays import Floats, Forest

def quartet_shares(forest: Forest, groups: NDArray[np.uint8]) -> Floats:
    """Return the shares of the quartets that join group 0 with group 1, 2 or 3, indexed [edge, tree, way].

    `groups` is [edge, taxon], from 0 to 3, or 4 for a taxon that does not count. The shares sum to less than
    1 at a polytomy, and are 0 in a tree that lacks a group.
    """
