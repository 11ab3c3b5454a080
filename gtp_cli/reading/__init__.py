"""From files to checked trees with matched taxa. Read `sample.py` first, which lists the stages:

    paths --sources/--> bytes --formats/--> Statements --parsing/--> FlatTrees --checks/--> Trees

`records.py` and `flat_trees.py` have what they hand on. `tables/` reads all other input.
"""
