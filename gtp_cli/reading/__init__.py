"""From files to checked trees with matched taxa.

Paths and `ReadOptions` enter; `Trees` leave, with `Findings` for what was wrong. Read `sample.py` first. It
sends each file through `sources/` (bytes), `formats/` (one text for each tree), `parsing/` (DendroPy) and
`checks/` (taxa, lengths, names). `records.py` has what they hand on. `tables/` reads all other input.
"""
