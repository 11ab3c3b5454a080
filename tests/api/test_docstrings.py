"""What help() shows of each public name."""

import doctest
import inspect
import re
from pathlib import Path

import pytest

import gtp_cli
from tests.samples import EXAMPLES


@pytest.mark.parametrize("name", gtp_cli.__all__)
def test_the_example_runs_as_shown(name):
    Path("examples").symlink_to(EXAMPLES)
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(getattr(gtp_cli, name)), {}, name, None, 0)
    failed, attempted = doctest.DocTestRunner(verbose=False).run(example)
    assert (failed, attempted > 1) == (0, True)


@pytest.mark.parametrize("name", [name for name in gtp_cli.__all__ if name.islower()])
def test_every_parameter_is_described(name):
    function = getattr(gtp_cli, name)
    section = inspect.getdoc(function).partition("Parameters\n----------\n")[2].partition("\nReturns\n")[0]
    described = set(re.findall(r"\w+", " ".join(re.findall(r"^\S.*", section, re.MULTILINE))))
    if "options" in described:
        described = described - {"options"} | set(inspect.signature(gtp_cli.read_trees).parameters) - {
            "sources"
        }
    assert described == set(inspect.signature(function).parameters)
