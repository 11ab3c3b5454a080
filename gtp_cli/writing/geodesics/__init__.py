"""What `gtp path` writes, in compiled code. Read `writer.pyi` first.

`writer` goes through the pairs of a tile, and a subclass spells each: `text`, `json_lines`, `tsv` or
`newick`. `wording` has the phrases that the text shares with the pictures. Only the iterations of --trace are
spelt in Python, by `traces.py`.
"""
