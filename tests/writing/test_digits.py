from decimal import Decimal

import numpy as np
import pytest

from gtp_cli.text.buffer import Labels
from gtp_cli.writing.matrices.digits import format_rows


@pytest.mark.parametrize("digits", range(1, 18))
def test_numbers_come_out_as_printf_gives_them(digits):
    rng = np.random.default_rng(digits)
    powers = 10.0 ** np.arange(-20, 20)
    values = np.concatenate(
        [
            10 ** rng.uniform(-8, 18, 3000),
            rng.integers(0, 10_000, 500) / 64,  # exact ties
            *(powers * factor for factor in (1, 1 - 2e-16, 1 + 2e-16, 1 - 0.5 * 10.0**-digits)),
            [0, 5e-324, 1.7e308, 1.2345678901234567e-100],
        ]
    )
    line = format_rows(Labels([b"row"]), 0, np.append(values, np.nan)[None], digits, b"\t").decode()
    assert line.split("\t") == ["row", *(f"{value:.{digits}g}" for value in values), "NA\n"]


@pytest.mark.parametrize("digits", [1, 6, 10, 11, 17])
def test_plain_decimals_have_the_same_value_and_no_exponent(digits):
    rng = np.random.default_rng(digits)
    values = np.append(10 ** rng.uniform(-25, 20, 3000), [0, 1e-5, 9.99999999999e-5, 5e-324, 1e12, 1e-19])
    line = format_rows(Labels([b"row"]), 0, values[None], digits, b" ", plain_decimals=True).decode()
    for value, cell in zip(values, line.split()[1:], strict=True):
        rounded = Decimal(f"{value:.{digits}g}")
        if digits <= 10 and len(f"{rounded:f}") > 21:
            rounded = round(Decimal(value), 19)
        assert cell == f"{rounded.normalize():f}"
