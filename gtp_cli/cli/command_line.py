"""The command line as it was typed, for what click's parsed values do not show."""

import glob
import os
import re
import shlex
import sys
from collections.abc import Callable, Sequence
from itertools import takewhile

from gtp_cli import reporting
from gtp_cli.text.names import NUMBER, is_in_text_order, pattern_of, printable
from gtp_cli.text.phrases import counted


def as_typed() -> str:
    """Return the command line as it was typed, less --jobs, which must not change a byte of any output."""
    words, kept = iter(sys.argv[1:]), ["gtp"]
    for word in words:
        if word in ("-j", "--jobs"):
            next(words, None)
        elif not re.fullmatch(r"(?:-j|--jobs=)\d+", word):
            kept.append(word)
    return printable(shlex.join(kept))


def warn_of_expanded_against(paths: Sequence[str], has_listed_files: bool) -> None:
    """Warn if the shell seems to have turned --against true/* into one reference and more `paths`."""
    words = sys.argv[1:]
    for place in (place for place, word in enumerate(words[:-1]) if word == "--against"):
        given, after = words[place + 1], list(takewhile(set(paths).__contains__, words[place + 2 :]))
        for is_like in (_is_sibling, _is_numbered_alike):
            files = _as_from_a_pattern(given, after, is_like)
            if 1 < len(files) <= len(paths) or (len(files) > 1 and has_listed_files):
                # Where the option comes first the trees must follow it, so sound commands can look like this.
                is_first = not has_listed_files and paths[0] not in words[:place]
                is_doubtful = is_first and words[0] != "compare" and not _is_numbered_alike(*files[:2])
                (reporting.note if is_doubtful else reporting.warn_about_data)(
                    f"--against takes only {printable(given)}, and the {counted(len(files) - 1, 'file')} "
                    "after it joined the other trees. If the shell expanded a pattern, quote it: --against "
                    f"'{printable(pattern_of(files))}'. If not, name those files before --against."
                )
                break


def _as_from_a_pattern(first: str, after: Sequence[str], is_like: Callable[[str, str], bool]) -> list[str]:
    """Return `first` and the like files after it, if a shell could have made just those of one pattern.

    It would have sorted them, and have left out no like file that the pattern matches.
    """
    files = [first]
    for path in after:
        if not (is_like(path, first) and is_in_text_order([files[-1], path])):
            break
        files.append(path)
    others = set(glob.glob(pattern_of(list(map(glob.escape, files))))) - set(files)
    return [] if any(is_like(other, first) for other in others) else files


def _is_sibling(path: str, other: str) -> bool:
    """Whether two files have the same suffix, and also the same folder, name or shape."""
    (folder, name), (other_folder, other_name) = os.path.split(path), os.path.split(other)
    is_same_kind = os.path.splitext(name)[1] == os.path.splitext(other_name)[1]
    is_beside = folder == other_folder or name == other_name or _is_numbered_alike(path, other)
    return is_same_kind and is_beside and path != other


def _is_numbered_alike(path: str, other: str) -> bool:
    return path != other and NUMBER.sub("0", path) == NUMBER.sub("0", other)
