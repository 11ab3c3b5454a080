import warnings

import pytest

import gtp_cli

GENE = "(('{}':1,B:1):1,(C:1,D:2):1,(E:1,'{}':1):1);"


def warnings_on(write, text, command):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        gtp_cli.genes(write("t", text)) if command == "genes" else gtp_cli.read_trees(
            write("t", text), fill=True
        )
    return [str(each.message) for each in caught]


@pytest.mark.parametrize("command", ["genes", "fill"])
@pytest.mark.parametrize(
    ("usual", "other", "are_alike"),
    [
        ("Mus_musculus", "_R_Mus_musculus", True),
        ("Mus_musculus", "Mus musculus (reversed)", True),
        ("Mus_(Pyromys)_1", "Mus_-Pyromys-_1", True),
        ("Mus sp. 7", "Mus_sp_7_", True),
        ("Müller", "Muller", True),
        ("Mus_musculus", "Mus_musclus", True),
        ("Mus_musculus", "Mus_spretus", False),
        ("sample_11", "sample_12", False),
        ("pop1_12", "pop11_2", False),
        ("s1", "s01", False),
        ("individualA", "individualB", False),
        ("Poa_cana", "Poa_nana", False),
    ],
)
def test_like_names_that_never_meet(write, command, usual, other, are_alike):
    said = warnings_on(write, GENE.format(usual, "F") * 16 + GENE.format(other, "F") * 4, command)
    assert [f"'{other}' (in 4)" in each and "--rename" in each for each in said] == [True] * are_alike


@pytest.mark.parametrize("command", ["genes", "fill"])
def test_like_names_in_one_tree_are_two_taxa(write, command):
    text = GENE.format("CD4+", "F") * 9 + GENE.format("CD4-", "F") * 9 + GENE.format("CD4+", "CD4-")
    assert warnings_on(write, text, command) == []


def test_like_species_of_two_studies_get_only_a_note(gtp, write):
    file = write("t", GENE.format("Carex_alpina", "F") * 10 + GENE.format("Carex_albina", "G") * 10)
    assert "note: some names are alike" in gtp("matrix", file, "--fill", "--strict").err
