"""Times `distance_matrix` on one core, on request. It is run by the Python of each gtp that is compared.

Each line of input is [path, rooted, prune, metric, a file for the matrix], and each of output seconds a pair.
"""

import json
import math
import sys
import time
import warnings
from functools import cache
from typing import Any

import numpy as np

import gtp_cli


@cache
def trees_of(path: str, rooted: bool, prune: Any) -> gtp_cli.Trees:
    return gtp_cli.read_trees(path, rooted=rooted, prune=prune, jobs=1)


def main() -> None:
    warnings.simplefilter("ignore", gtp_cli.GtpWarning)
    for line in sys.stdin:
        path, rooted, prune, metric, saved = json.loads(line)
        trees = trees_of(path, rooted, prune)
        start = time.process_time()
        matrix = gtp_cli.distance_matrix(trees, metric=metric, jobs=1)
        seconds = time.process_time() - start
        np.save(saved, matrix.values)
        print(seconds / math.comb(len(trees), 2), flush=True)


if __name__ == "__main__":
    main()
