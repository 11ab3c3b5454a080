"""A module for each command, with the function that does its work.

Trees and options enter, and a typed result leaves. Only `matrix_file.py` and `path_file.py` write as they go,
since their results may not fit in memory. Read `mean.py` first. `gtp_cli/__init__.py` lists what is public.
"""
