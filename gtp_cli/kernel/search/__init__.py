"""Searches that spare most geodesics: for the `nearest` trees, and for a `projection` onto a geodesic."""
