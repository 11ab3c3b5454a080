"""The GTP algorithm on one subproblem (section 3): support pairs are cut until (P3) holds.

`problem.pxd` has its input. `small_support` serves up to 128 edges a side, with sets in machine words, and
`large_support` any number, with lists. Each finds its covers by the flow of the same name.
"""
