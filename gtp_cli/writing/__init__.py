"""Matrices, descriptions of geodesics, plots, and the atomic files they go to."""
