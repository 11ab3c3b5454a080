import os
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest
from click.testing import CliRunner

from gtp_cli import GtpError
from gtp_cli.api import matrix_file
from gtp_cli.api.matrix_file import MatrixRequest, save_matrix
from gtp_cli.batch.storage import DiskStore, MemoryStore
from gtp_cli.cli import matrix
from gtp_cli.reading.inputs import Input
from gtp_cli.reading.options import ReadOptions
from gtp_cli.writing.output import Outputs
from tests.samples import random_sample


def run(*arguments):
    return CliRunner().invoke(matrix.matrix, arguments, catch_exceptions=False)


@pytest.mark.parametrize("options", [[], ["--against", "trees"], ["--format", "npy"]])
def test_the_disk_and_narrow_bands_give_the_same_bytes(write, monkeypatch, options):
    write("trees", random_sample(1, 37, 6))
    run("trees", "-o", "whole", *options)
    monkeypatch.setattr(MemoryStore, "band_values", 200)
    run("trees", "-o", "banded", *options)
    monkeypatch.setattr(DiskStore, "slab_values", 500)
    monkeypatch.setattr(matrix_file, "fits_in_memory", lambda size: False)
    assert "too large for memory" in run("trees", "-o", "disk", *options).stderr
    assert Path("whole").read_bytes() == Path("banded").read_bytes() == Path("disk").read_bytes()
    assert {name.split(".")[0] for name in os.listdir()} == {"trees", "whole", "banded", "disk"}


def test_a_matrix_too_large_for_the_disk_is_refused_with_its_size(write, monkeypatch):
    write("trees", random_sample(1, 100, 4))
    usage = shutil.disk_usage(".")._replace(free=5000)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: usage)
    with pytest.raises(GtpError, match="needs about 80 kB and 5 kB is free"):
        run("trees", "-o", "out.npy")
    assert os.listdir() == ["trees"]


def test_a_matrix_that_no_disk_holds_is_refused_before_any_tree_is_parsed(write, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(total=10**6, free=5000))
    request = MatrixRequest("npy", 10, "geodesic", False, None, None)
    with pytest.raises(GtpError, match="not enough disk space"), Outputs() as outputs:
        save_matrix(
            [Input(write("t", "(A:nan,B:1,C:1);" * 100))], ReadOptions(), request, outputs.open("d"), 1
        )
