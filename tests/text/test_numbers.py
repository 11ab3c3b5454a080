import numpy as np

from gtp_cli.kernel.arrays import TreeArrays
from gtp_cli.treespace.newick import to_newick


def test_lengths_in_newick_are_spelt_as_python_spells_them():
    rng = np.random.default_rng(1)
    round_numbers = np.concatenate([10.0 ** np.arange(-20, 20), 2.0 ** np.arange(-70, 70)])
    lengths = np.concatenate(
        [
            10 ** rng.uniform(-18, 18, 30_000),
            *(rng.random(1000).round(digits) for digits in range(1, 17)),
            rng.integers(0, 2**53, 10_000) / 2.0 ** rng.integers(0, 60, 10_000),  # ties between two spellings
            *(np.nextafter(round_numbers, towards) for towards in (0, round_numbers, np.inf)),
            [0, -0.0, -1.5, np.nan, 5e-324, 1.7e308],
        ]
    )
    count = len(lengths)
    star = TreeArrays(
        np.zeros(1, np.int32), np.int32([count]), np.zeros(1), np.zeros(count, np.int32), lengths
    )
    written = to_newick(star, ["x"] * count)[3:-2].split(",x:")
    assert written == [repr(length).removesuffix(".0") for length in lengths.tolist()]
