"""The names of files."""

from collections.abc import Sequence
from pathlib import PurePath

COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz", ".zst")


def uncompressed_name(path: str) -> PurePath:
    """The file's name, less any suffix of compression: a.nwk for runs/a.nwk.gz."""
    file = PurePath(path)
    return PurePath(file.stem if file.suffix.lower() in COMPRESSED_SUFFIXES else file.name)


def is_page(path: str) -> bool:
    return path.lower().endswith(".html")


def names_file_of(path: str) -> str:
    """Where the trees' names are, for the formats that cannot hold them."""
    return f"{path}.names.tsv"


def short_file_names(paths: Sequence[str]) -> list[str]:
    """The shortest ends of the paths that tell them apart."""
    parts = [PurePath(path).parts for path in paths]
    for depth in range(1, max(map(len, parts)) + 1):
        ends = [str(PurePath(*path[-depth:])) for path in parts]
        if len(set(ends)) == len(set(paths)):
            return ends
    return list(paths)
