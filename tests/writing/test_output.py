"""A file at -o is either complete or left as it was."""

import os
import resource
import subprocess
from pathlib import Path

import pytest

from tests.conftest import GTP
from tests.samples import EXAMPLES, THREE_TREES, random_sample


@pytest.mark.parametrize("command", ["matrix", "path", "mean", "embed"])
def test_an_error_leaves_the_old_file_and_nothing_else(gtp, write, command):
    write("out", "old")
    gtp(command, write("bad.nwk", "(A:1,B:1,C:1);(A:nan,B:1,C:1);"), "-o", "out", code=1)
    assert Path("out").read_text() == "old"
    assert sorted(os.listdir()) == ["bad.nwk", "out"]


@pytest.mark.parametrize("format_name", ["tsv", "pairs", "npy"])
def test_a_failed_write_leaves_the_old_file(gtp_process, write, format_name):
    write("out", "old")
    done = gtp_process(
        *("matrix", write("trees", random_sample(1, 60, 5)), "--format", format_name, "-o", "out"),
        code=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)),
    )
    assert "out: cannot be written" in done.err
    assert Path("out").read_text() == "old"
    assert sorted(os.listdir()) == ["out", "trees"]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk(gtp, three):
    assert "No space left" in gtp("matrix", three, "-o", "/dev/full", code=1).err


def test_devices_pipes_and_links_are_written_through(gtp, three):
    expected = gtp("matrix", three).out
    assert gtp("matrix", three, "-o", "/dev/stdout").out == expected
    os.mkfifo("pipe")
    with subprocess.Popen(["cat", "pipe"], stdout=subprocess.PIPE, text=True) as reader:
        gtp("matrix", three, "-o", "pipe")
        assert reader.stdout.read() == expected
    Path("real").touch(0o600)
    os.symlink("real", "link")
    gtp("matrix", three, "-o", "link")
    assert Path("real").read_text() == expected
    assert Path("real").stat().st_mode & 0o777 == 0o600


def test_bad_paths_fail_and_inputs_are_not_overwritten(gtp, three):
    assert "No such file" in gtp("matrix", three, "-o", "absent/out", code=1).err
    assert "overwritten" in gtp("matrix", three, "-o", f"./{three}", code=2).err


@pytest.mark.parametrize("arguments", ["matrix --format pairs", "matrix", "path"])
def test_a_closed_pipe_ends_quietly(write, arguments):
    write("trees", random_sample(1, 400, 20))
    script = f"set -o pipefail; {GTP} {arguments} trees --unrooted | head -n 1"
    done = subprocess.run(["bash", "-c", script], capture_output=True, timeout=60)
    assert (done.returncode, done.stderr, done.stdout.count(b"\n")) == (0, b"", 1)


@pytest.mark.parametrize(
    "command",
    [
        "matrix - -o in < in",
        "matrix in -o link",
        "matrix d.npy.names.tsv -o d.npy",
        "matrix in --rename names -o names",
        "matrix in --checkpoint run -o run/tiles.bin",
        "mean in -o out --report ./out",
        "cluster in --means out > out",
        "logmap in --base v.edges.tsv -o v",
        "project in --ends in",
        "embed --distances d.npy -o d.npy.names.tsv",
        "outliers in -o p.png --plot p.png",
    ],
)
def test_no_output_replaces_an_input_or_another_output(write, command):
    files = [write(name, THREE_TREES) for name in ("in", "d.npy.names.tsv", "v.edges.tsv", "names")]
    os.symlink("in", "link")
    done = subprocess.run(f"{GTP} {command}", shell=True, capture_output=True, text=True)
    assert (done.returncode, "would be overwritten" in done.stderr) == (2, True)
    assert all(Path(file).read_text() == THREE_TREES for file in files)
    assert not Path("run").exists()


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("embed two-histories.nwk --plot", "axis 1"),
        ("cluster two-histories.nwk --means", "cluster 1"),
        ("genes faulty-genes.tsv --clean", "2 histories"),
        ("mean genes.nwk --report", "variance"),
        ("project two-histories.nwk --ends", "explained"),
        ("path a.nwk b.nwk --plot", ""),
    ],
)
def test_a_closed_pipe_costs_no_other_output(tmp_path, arguments, said):
    reader, writer = os.pipe()
    os.close(reader)
    other = tmp_path / "other.svg"
    done = subprocess.run(
        [GTP, *arguments.split(), other],
        stdout=writer,
        stderr=subprocess.PIPE,
        cwd=EXAMPLES,
        text=True,
        timeout=120,
    )
    os.close(writer)
    assert done.returncode == 0
    assert said in done.stderr
    assert other.stat().st_size > 100
