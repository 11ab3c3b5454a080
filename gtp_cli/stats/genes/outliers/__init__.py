"""Finds whole genes that are odd: they are far from every history or are cut in two by a huge edge."""
