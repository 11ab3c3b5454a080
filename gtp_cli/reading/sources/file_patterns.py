"""From what the user names to paths: patterns, and lists of files."""

import glob
import os

from gtp_cli.errors import GtpError
from gtp_cli.reading.records import TreeFile
from gtp_cli.reading.sources.byte_stream import unpacked_chunks
from gtp_cli.reading.sources.cursor import numbered_lines
from gtp_cli.text.names import printable


def is_pattern(path: str) -> bool:
    return any(char in path for char in "*?[") and not os.path.lexists(path)


def matching(pattern: str) -> set[str]:
    return set(glob.glob(os.path.expanduser(pattern), recursive=True))


def expanded(path: str | os.PathLike[str]) -> list[str]:
    """Return the files that a pattern matches, sorted. A path that is no pattern is returned alone."""
    path = os.fspath(path)
    if not is_pattern(path):
        return [path]
    matches = matching(path)
    if files := sorted(match for match in matches if not os.path.isdir(match)):
        return files
    cause = "It matches only folders: add /* to it." if matches else "Check it with ls."
    raise GtpError(f"{printable(path)}: no file matches this pattern. {cause}")


def listed_paths(file: TreeFile) -> list[str]:
    lines = [os.fsdecode(line) for _, line in numbered_lines(unpacked_chunks(file), file)]
    if not lines:
        raise GtpError(f"{file.label}: this list names no file. --files-from expects one path a line.")
    if lines[0].startswith(("(", "#NEXUS")) and not os.path.lexists(lines[0]):
        raise GtpError(f"{file.label}: this holds trees, but --files-from expects one path a line.")
    return [line if os.path.lexists(line) else line.strip().strip('"') for line in lines]
