import pytest

import gtp_cli
from tests.samples import THREE_TREES

ONE, TWO, _ = THREE_TREES.split()


@pytest.fixture(autouse=True)
def _genes(write):
    for name, tree in (
        ("genes/b.tre", ONE),
        ("genes/a.tre", TWO),
        ("genes/deep/c.tre", ONE),
        ("x[1].tre", ONE),
    ):
        write(name, tree)


@pytest.mark.parametrize(
    ("pattern", "names"),
    [("genes/*", "a b"), ("genes/[b]*", "b"), ("genes/**/?.tre", "a b c"), ("x[1].tre", "x[1]")],
)
def test_patterns(pattern, names):
    assert gtp_cli.read_trees(pattern).names == tuple(names.split())


@pytest.mark.parametrize(("path", "message"), [("genes/*.nwk", "no file matches"), ("genes/", "'genes/*'")])
def test_no_match_and_a_folder_are_errors(gtp, path, message):
    assert message in gtp("matrix", path, code=1).err


def test_listed_files_come_after_the_trees(gtp):
    done = gtp("matrix", "x[1].tre", "--files-from", "-", stdin="\ufeffgenes/b.tre\r\n\r\ngenes/a.tre \r\n")
    assert done.out.splitlines()[0].split() == ["x[1]", "b", "a"]
    assert gtp("path", "--files-from", "-", stdin="genes/b.tre\ngenes/a.tre").out.startswith("b -> a\n")
    assert gtp("path", "genes/a.tre", "--files-from", "-", stdin="genes/b.tre").out.startswith("a -> b\n")


def test_a_list_must_name_files_and_is_never_overwritten(gtp, write):
    assert "names no file" in gtp("matrix", "--files-from", "-", code=1).err
    assert "holds trees" in gtp("matrix", "--files-from", "genes/a.tre", code=1).err
    for output in ("list", "genes/a.tre"):
        assert (
            "overwritten" in gtp("matrix", "--files-from", write("list", "genes/*"), "-o", output, code=2).err
        )
