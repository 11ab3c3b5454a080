# What Python may call in stretches.pyx.

import numpy as np
from numpy.typing import NDArray

def likeliest_stretch(states: NDArray[np.int8]) -> tuple[int, int, float]:
    """Find the stretch of genes in which a clade is most clearly more common than in the other genes.

    Return the stretch's first gene, its end, and the log likelihood ratio of two shares against one share. A
    gene's state is 1 if it has the clade, -1 if it contradicts the clade, 0 if it cannot tell, and 2 if no
    stretch may include it.
    """
