# What Python may call in stretches.pyx.

import numpy as np
from numpy.typing import NDArray

def likeliest_stretch(states: NDArray[np.int8]) -> tuple[int, int, float]:
    """Find the stretch of genes in which a clade is most clearly commoner than in the rest.

    Return its first gene, its end, and the log likelihood ratio of two shares against one.

    A state is 1 for a gene that has the clade, -1 for one that contradicts it, 0 for one that cannot tell,
    and 2 for one that no stretch may hold.
    """
