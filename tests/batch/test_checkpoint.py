import json
import os
import re
import shutil
from pathlib import Path

import pytest

from tests.conftest import GTP
from tests.processes import size_of, started, wait_until
from tests.samples import random_sample

STORED = Path(__file__).parent / "checkpoint-format-1"


def pairs_held(done):
    return int(re.search(r"holds ([\d,]+) of", done.err)[1].replace(",", ""))


@pytest.mark.parametrize("format_name", ["tsv", "pairs"])
def test_a_killed_run_resumes_to_the_same_bytes(gtp, write, format_name):
    command = ["matrix", write("trees", random_sample(1, 400, 70)), "--format", format_name, "--digits", 17]
    for size in (1, 200_000):
        with started(GTP, *command, "--checkpoint", "kept", "-o", "out", "-j", 1):
            wait_until(lambda size=size: size_of("kept/tiles.bin") >= size)
    assert not os.path.exists("out")
    assert 0 < pairs_held(gtp(*command, "--checkpoint", "kept", "-o", "out", "-j", 2)) < 79_800
    assert Path("out").read_bytes() == gtp(*command).stdout


@pytest.mark.parametrize(
    "tear",
    [
        lambda data: data[:-5],
        lambda data: data[:99] + bytes(8) + data[107:],
        lambda data: data[8:] + data[:8],
    ],
    ids=["cut", "zeroed", "shifted"],
)
def test_a_torn_tile_is_computed_again(gtp, write, tear):
    command = ["matrix", write("trees", random_sample(1, 400, 8)), "--checkpoint", "kept", "--digits", 17]
    expected = gtp(*command).out
    whole = Path("kept/tiles.bin").read_bytes()
    write("kept/tiles.bin", tear(whole))
    assert gtp(*command).out == expected
    assert Path("kept/tiles.bin").read_bytes() == whole


@pytest.mark.parametrize("change", ["--rooted", "--metric kf", "--no-leaf-edges", "--burnin 1", "three.nwk"])
def test_another_jobs_checkpoint_is_refused_and_kept(gtp, three, change):
    gtp("matrix", three, "--checkpoint", "kept")
    assert "another job's" in gtp("matrix", three, *change.split(), "--checkpoint", "kept", code=1).err
    assert pairs_held(gtp("matrix", three, "--checkpoint", "kept", "--format", "csv")) == 3


@pytest.mark.parametrize(
    ("change", "message"), [({"format": 2}, "has format 2"), ({"tile_size": 0}, "damaged")]
)
def test_an_unknown_manifest_is_refused(gtp, write, three, change, message):
    gtp("matrix", three, "--checkpoint", "kept")
    write("kept/checkpoint.json", json.dumps(json.loads(Path("kept/checkpoint.json").read_text()) | change))
    assert message in gtp("matrix", three, "--checkpoint", "kept", code=1).err


def test_a_stored_checkpoint_of_format_1_opens_whole(gtp):
    shutil.copytree(STORED, "kept")
    resumed = gtp("matrix", "kept/trees.nwk", "--checkpoint", "kept")
    assert pairs_held(resumed) == 15
    assert resumed.out == gtp("matrix", "kept/trees.nwk").out
