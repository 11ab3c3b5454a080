"""The rows of a matrix are written while later rows are still being computed."""

import bz2
import gzip
import lzma
import os
import zlib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import gtp_cli
from gtp_cli import GtpError
from gtp_cli.api import matrix_file
from gtp_cli.batch import tiles
from gtp_cli.batch.pairing import Pairing
from gtp_cli.batch.storage import DiskStore, MemoryStore
from gtp_cli.cli import matrix
from gtp_cli.parallel import maps
from gtp_cli.reading.sources.compression import zstd_module
from gtp_cli.writing.matrices.formats import FORMATS
from tests.samples import random_sample

TREES = 41
DECOMPRESS = {".gz": gzip.decompress, ".bz2": bz2.decompress, ".xz": lzma.decompress}
DECOMPRESS[".zst"] = zstd_module().decompress


@pytest.fixture(autouse=True)
def computed(monkeypatch, write):
    """Cut a small job into many tiles and bands, share it out, and list the tiles that are computed."""
    write("trees", random_sample(1, TREES, 7))
    monkeypatch.setattr(tiles, "_MOST_PAIRS", 13)
    monkeypatch.setattr(MemoryStore, "band_values", 100)
    monkeypatch.setattr(DiskStore, "slab_values", 300)
    monkeypatch.setattr(maps, "_WORTH_AN_IMPORT", 0)
    monkeypatch.setattr(maps, "_WORTH_A_POOL", 0)
    spans, compute = [], tiles.Job.compute

    def listed(job, span, stop=None):
        spans.append(span)
        return compute(job, span, stop)

    monkeypatch.setattr(tiles.Job, "compute", listed)
    return spans


def run(*arguments):
    return CliRunner().invoke(matrix.matrix, list(map(str, arguments)), catch_exceptions=False)


def values_in(path, format_name):
    if format_name == "npy":
        return np.load(path)
    if format_name.startswith("phylip"):
        return np.loadtxt(path, skiprows=1, usecols=range(1, TREES + 1))
    table = pd.read_csv(path, sep="," if format_name == "csv" else "\t", dtype=str)
    if format_name != "pairs":
        return table.iloc[:, 1:].to_numpy().astype(float)
    square = np.zeros((TREES, TREES))
    square[np.triu_indices(TREES, 1)] = list(map(float, table["distance"]))
    return square + square.T


@pytest.mark.parametrize("on_disk", [False, True], ids=["memory", "disk"])
@pytest.mark.parametrize("format_name", FORMATS)
def test_streamed_rows_equal_the_matrix_in_memory(monkeypatch, format_name, on_disk):
    monkeypatch.setattr(matrix_file, "fits_in_memory", lambda size: not on_disk)
    run("trees", "--format", format_name, "--digits", 17, "-j", 5, "-o", "out")
    assert np.array_equal(
        values_in("out", format_name), gtp_cli.distance_matrix(gtp_cli.read_trees("trees"), jobs=1).values
    )


def test_streamed_rows_of_a_rectangle(write):
    write("others", random_sample(2, 17, 7))
    run("trees", "--against", "others", "-j", 3, "-o", "out.npy")
    square = gtp_cli.distance_matrix(gtp_cli.read_trees(["trees", "others"])).values
    assert np.array_equal(np.load("out.npy"), square[:TREES, TREES:])


def test_a_gap_in_a_later_tile_is_na_in_its_own_line(write):
    lines = Path("trees").read_text().splitlines()
    write("gapped", "\n".join("NA" if place in (2, 30) else line for place, line in enumerate(lines)))
    run("trees", "--against", "gapped", "--paired", "-j", 3, "-o", "out")
    table = pd.read_csv("out", sep="\t")
    assert np.flatnonzero(table["distance"].isna()).tolist() == [2, 30]
    assert Pairing(50, 50, True, frozenset({2, 30})).gaps_in(range(26, 39)) == [4]


def test_pairs_without_a_distance_are_counted_and_under_strict_nothing_is_written(write, capfd):
    write("patchy", Path("trees").read_text().strip() + "\n(x:1,y:1,z:1);\n")
    result = run("patchy", "--prune", "pairwise", "--unrooted", "-j", 3)
    assert capfd.readouterr().out.count("NA") == 2 * TREES
    assert f"NA for {TREES} pairs" in result.stderr
    refused = CliRunner().invoke(matrix.matrix, ["patchy", "--prune", "pairwise", "--unrooted", "--strict"])
    assert "fewer than 3 taxa" in str(refused.exception)
    assert capfd.readouterr().out == ""


@pytest.mark.parametrize("format_name", ["tsv", "pairs"])
@pytest.mark.parametrize("suffix", DECOMPRESS)
def test_a_compressed_file_is_the_same_for_any_jobs_and_store(monkeypatch, suffix, format_name):
    options = ["trees", "--format", format_name, "-o"]
    run(*options, "plain")
    run(*options, f"one{suffix}", "-j", 1)
    monkeypatch.setattr(matrix_file, "fits_in_memory", lambda size: False)
    run(*options, f"many{suffix}", "-j", 7)
    data = Path(f"one{suffix}").read_bytes()
    assert data == Path(f"many{suffix}").read_bytes()
    assert DECOMPRESS[suffix](data) == Path("plain").read_bytes()


def test_a_gzip_file_has_one_member():
    run("trees", "-o", "plain")
    run("trees", "-j", 3, "-o", "out.tsv.gz")
    first_member = zlib.decompressobj(wbits=31)
    assert first_member.decompress(Path("out.tsv.gz").read_bytes()) == Path("plain").read_bytes()
    assert (first_member.eof, first_member.unused_data) == (True, b"")


def test_a_resumed_run_computes_only_the_missing_tiles(computed):
    run("trees", "--checkpoint", "kept", "-j", 3, "-o", "whole.tsv.gz")
    kept = bytearray(Path("kept/tiles.bin").read_bytes())
    record = 13 * 8 + 32
    kept[7 * record] ^= 1
    Path("kept/tiles.bin").write_bytes(kept[: 60 * record])
    computed.clear()
    run("trees", "--checkpoint", "kept", "-j", 3, "-o", "resumed.tsv.gz")
    assert sorted(span.start // 13 for span in computed) == [7, 60, 61, 62, 63]
    assert Path("resumed.tsv.gz").read_bytes() == Path("whole.tsv.gz").read_bytes()


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("format_name", FORMATS)
def test_a_closed_pipe_ends_the_work(computed, format_name, jobs):
    reader, writer = os.pipe()
    os.close(reader)
    run("trees", "--format", format_name, "-j", jobs, "-o", f"/dev/fd/{writer}")
    os.close(writer)
    assert 0 < len(computed) < 32


@pytest.mark.parametrize("name", ["out.tsv", "out.tsv.gz", "out.npy", "out.pairs"])
def test_a_disk_that_fills_half_way_leaves_the_old_file(monkeypatch, write, name):
    write(name, "old")
    room, real_write = iter(range(5)), os.write

    def write_until_full(descriptor, data):
        if next(room, None) is None:
            raise OSError(28, "No space left on device")
        return real_write(descriptor, data)

    monkeypatch.setattr(os, "write", write_until_full)
    with pytest.raises(GtpError, match="No space left"):
        run("trees", "-j", 3, "-o", name)
    assert (Path(name).read_text().strip(), sorted(os.listdir())) == ("old", [name, "trees"])


def test_csv_quotes_a_name_with_a_semicolon(write):
    write("a;b.nwk", "(A:1,B:1,C:1);")
    write("c.nwk", "(A:1,B:1,C:2);")
    run("a;b.nwk", "c.nwk", "-o", "out.csv")
    assert Path("out.csv").read_text() == ',"a;b",c\n"a;b",0,1\nc,1,0\n'
