"""Times the descriptions of geodesics on one core. It is run by the Python of each gtp that is compared.

The arguments are a file of trees and the rooting. Each line of input is some work, and each of output the
CPU seconds that it took for one pair. Work is the options of `gtp path`, or a key of CALLS.
"""

import contextlib
import os
import sys
import time
import warnings
from itertools import combinations

import gtp_cli
from gtp_cli.cli.group import gtp

CALLS = {
    "geodesic(a, b).length": lambda a, b: gtp_cli.geodesic(a, b).length,
    "geodesic(a, b).at(0.5)": lambda a, b: gtp_cli.geodesic(a, b).at(0.5),
}


def seconds_for_command(*arguments: str) -> float:
    start = time.process_time()
    with contextlib.redirect_stderr(None):
        gtp.main([*arguments, "--jobs", "1", "--output", os.devnull], standalone_mode=False)
    return time.process_time() - start


def main() -> None:
    warnings.simplefilter("ignore", gtp_cli.GtpWarning)
    path, rooting = sys.argv[1:]
    pairs = list(combinations(gtp_cli.read_trees(path, rooted=rooting == "--rooted", jobs=1), 2))
    for work in map(str.strip, sys.stdin):
        if work in CALLS:
            start = time.process_time()
            for pair in pairs:
                CALLS[work](*pair)
            seconds = time.process_time() - start
        else:
            reading = min(seconds_for_command("check", path, rooting) for _ in range(3))
            seconds = seconds_for_command("path", path, rooting, *work.split()) - reading
        print(seconds / len(pairs), flush=True)


if __name__ == "__main__":
    main()
