import pytest

import gtp_cli
from gtp_cli import GtpWarning

OTHER = "((A:1,B:1):1,C:1,D:1);"


@pytest.mark.parametrize(
    ("written", "rooted", "left"),
    [
        ("(((A:3,A:0.25):0.75,B:1):1,C:1,D:1);", False, "((A:1,B:1):1,C:1,D:1);"),
        ("((((A:0.1,A:2):1,A:0.5):0.5,B:1):1,C:1,D:1);", False, "((A:1,B:1):1,C:1,D:1);"),
        ("((A:1,B:1):1,(C:1,A:1):1,(D:1,E:1):1);", False, "(B:2,C:2,(D:1,E:1):1);"),
        ("(A:1,A:1,B:1,C:1,D:1);", False, "(B:1,C:1,D:1);"),
        # Around the root they are a clade only if the root does not count.
        ("(A:4,(A:0.5,(B:1,(C:1,D:1):1):0.5):1);", False, "((A:1,B:1):1,C:1,D:1);"),
        ("(A:4,(A:0.5,(B:1,(C:1,D:1):1):0.5):1);", True, "(B:1,(C:1,D:1):1);"),
        ("(A:0.25,(A:4,(B:1,(C:1,D:1):1):0.5):0.25);", False, "((A:1,B:1):1,C:1,D:1);"),
    ],
)
def test_a_clade_of_copies_becomes_the_nearest_and_others_all_go(write, written, rooted, left):
    options = {"prune": "pairwise", "rooted": rooted}
    found = gtp_cli.read_trees(write("t", written + OTHER), drop_copies=True, **options)[0]
    assert found.newick() == gtp_cli.read_trees(write("t", left), **options)[0].newick()


def test_copies_are_found_after_renaming_and_counted(gtp, write):
    write("t", "((A_1:1,A_2:2):1,B_1:1,(C_1:1,D_1:1):1);(A_1:1,(B_1:1,C_1:1):1,(B_2:1,D_1:1):1);" * 2)
    command = ["matrix", "t", "--taxon-pattern", "(.)_", "--prune", "pairwise"]
    assert "add --drop-copies" in gtp(*command, code=1).err
    said = gtp(*command, "--drop-copies").err
    assert "takes 6 leaves from 4 trees" in said
    assert "one leaf in 2 cases, and lay apart and all went in 2." in said
    assert "warning" not in said


def test_gene_families_are_warned_of_and_a_tree_with_nothing_left_goes(write):
    write("t", "((A:1,B:1):1,A:1,B:1);((A:1,B:1):1,(A:1,C:1):1,D:1);" + OTHER)
    with pytest.warns(GtpWarning, match="2 of 3 trees .* ASTRAL-Pro"):
        assert gtp_cli.read_trees("t", drop_copies=True, prune="common").names == ("t_2", "t_3")
