from itertools import combinations, product

import pytest

from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.tiles import spans


@pytest.mark.parametrize("size", [1, 3, 7, 100])
@pytest.mark.parametrize(
    ("pairing", "expected"),
    [
        (Pairing(1), []),
        (Pairing(9), list(combinations(range(9), 2))),
        (Pairing(3, 4), list(product(range(3), range(3, 7)))),
        (Pairing(3, 3, paired=True), [(0, 3), (1, 4), (2, 5)]),
    ],
)
def test_tiles_cover_each_pair_once_in_order(pairing, expected, size):
    assert [pair for s in spans(pairing.count, size) for pair in pairing.pairs(s.start, s.stop)] == expected


def test_pair_numbers_past_32_bits():
    pairing = Pairing(1_000_000)
    assert list(pairing.pairs(pairing.count - 1, pairing.count)) == [(999_998, 999_999)]
