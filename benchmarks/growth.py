"""What ten times the input costs, where little of it is needed."""

from collections.abc import Callable

from benchmarks import simulate
from benchmarks.measure import GTP, figure, row, run_once, table
from benchmarks.sample import Bench


def _long_chain(times: int) -> str:
    return simulate.posterior_like(100, 85) * 70 * times


def _alignment(times: int) -> str:
    rows = "".join(f"t{taxon} " + ("acgt" * 20 + "\n") * 1250 * times for taxon in range(100))
    data = f"begin data; dimensions ntax=100 nchar={100_000 * times};\nmatrix\n{rows};\nend;"
    return f"#NEXUS\n{data}\nbegin trees; tree t = (1:1,2:1,3:1); end;"


_CASES: list[tuple[str, str, Callable[[int], str]]] = [
    ("check --every 100", "20 MB of trees", _long_chain),
    ("check --every 100 --burnin 25%", "20 MB of trees", _long_chain),
    (
        "check --prune pairwise",
        "500 trees, each with 40 of 4,000 taxa",
        lambda times: simulate.patchy(500 * times, 40, 4000),
    ),
    ("check", "a DATA block of 10 MB", _alignment),
    (
        "mean",
        "5 similar trees of 2,000 taxa",
        lambda times: simulate.posterior_like(5, 2000 * times, shake=0.002),
    ),
    ("mean", "50 ladders of 100 taxa", lambda times: simulate.ladders(50, 100 * times)),
    ("mean --median", "50 ladders of 100 taxa", lambda times: simulate.ladders(50, 100 * times)),
]


def growth(bench: Bench) -> None:
    table("Ten times the input, all cores", "Command", "Smaller input", "Seconds", "Peak MB")
    for command, name, text in _CASES:
        runs = [run_once(GTP, *command.split(), bench.written("grown", text(times))) for times in (1, 10)]
        row(command, name, *(" and ".join(map(figure, values)) for values in zip(*runs, strict=True)))
