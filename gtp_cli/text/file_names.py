"""The names of files."""

import os
import re
from collections.abc import Sequence
from pathlib import PurePath

COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz", ".zst")
_SUFFIX_DOT = re.compile(r"\.(?![0-9])")


def uncompressed_name(path: str) -> PurePath:
    """Return a file's name without any suffix of compression: a.nwk for runs/a.nwk.gz."""
    file = PurePath(path)
    return PurePath(file.stem if file.suffix.lower() in COMPRESSED_SUFFIXES else file.name)


def name_before_suffixes(name: str) -> str:
    """Cut a file's name at the first dot that no digit follows: ils0.5 for ils0.5.fasta.treefile."""
    return _SUFFIX_DOT.split(name, maxsplit=1)[0]


def suffixes_of(path: str) -> str:
    """Return what `name_before_suffixes` cuts from the name of this file."""
    name = os.path.basename(path)
    return name[len(name_before_suffixes(name)) :]


def is_page(path: str) -> bool:
    return path.lower().endswith(".html")


def names_file_of(path: str) -> str:
    """Return the file for the trees' names, beside a matrix in a format that cannot hold them."""
    return f"{path}.names.tsv"


def short_file_names(paths: Sequence[str]) -> list[str]:
    """Return the shortest ends of the paths that tell them apart."""
    parts = [PurePath(path).parts for path in paths]
    for depth in range(1, max(map(len, parts)) + 1):
        ends = [str(PurePath(*path[-depth:])) for path in parts]
        if len(set(ends)) == len(set(paths)):
            return ends
    return list(paths)
