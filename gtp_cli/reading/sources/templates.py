"""Paths with {fields}, such as est/rep{rep}_{method}.tre: the files that fit, and the values in each.

A field stands for one or more characters other than "/". Used twice, it has one value. As in Snakemake, a
regular expression after a comma narrows it, as in {rep,[0-9]+}.
"""

import fnmatch
import os
import re
from collections.abc import Iterator, Mapping
from functools import cache, cached_property
from itertools import count

from gtp_cli.errors import BadUsageError, GtpError
from gtp_cli.reading.sources.file_patterns import expanded, is_pattern, matching
from gtp_cli.text.names import printable, sorted_by_numbers

Values = dict[str, str]  # by field

# The expression must have a sign of one, or the shell's {ml,nj} in quotes would pass for a field.
_FIELD = re.compile(r"\{([^\W\d]\w*)(?:, *((?=[^{}]*[\\\[+|(])(?:[^{}]|\{[0-9,]+\})+))?\}")
_PIECE = re.compile(rf"{_FIELD.pattern}|(?<![^/])\*\*/|\*+|\?|\[!?\]?[^\]/]*\]|.[^{{*?\[]*", re.DOTALL)


class Template:
    """One argument of `gtp compare`. It may also be a plain path or pattern, which has no fields."""

    def __init__(self, text: str) -> None:
        self.text = text
        found = [] if os.path.lexists(text) else _FIELD.findall(text)
        self.fields = tuple(dict.fromkeys(name for name, _ in found))
        self.is_one_file = not (self.fields or is_pattern(text))
        self._allowed = {name: _compiled(expression, text) for name, expression in found if expression}
        self._plain = re.sub("/+", "/", _FIELD.sub(r"{\1}", os.path.expanduser(text)))
        self._pieces = [] if self.is_one_file else [each.group(0, 1) for each in _PIECE.finditer(self._plain)]
        self._levels = os.path.normpath(self._plain).split("/")[::-1]  # the file's name, and then its folders

    def files(self) -> dict[str, list[Values]]:
        """Return the files in the order of their numbers, each with the ways to cut it into fields.

        Snakemake's way comes first.
        """
        if self.is_one_file:
            return {self.text: [{}]}
        if not self.fields:
            return {path: [{}] for path in sorted_by_numbers(expanded(self.text))}
        paths = sorted_by_numbers(matching(_FIELD.sub("?*", self._plain)))
        if files := {path: cuts for path in paths if not os.path.isdir(path) and (cuts := self._cuts(path))}:
            return files
        raise GtpError(f"{printable(self.text)}: no file fits this path, whatever its fields stand for.")

    def filled(self, values: Mapping[str, str]) -> str:
        """Return the path with these values in its fields. Fields without a value stay as they are."""
        return _FIELD.sub(lambda field: values.get(field[1], field[0]), self.text)

    def renamed(self, new_text: Mapping[str | int, str]) -> str:
        """Return the pattern with new text for some fields, by name, and for some stars, by number from 1."""
        stars = count(1)
        return "".join(
            new_text.get(next(stars) if text == "*" else field, text) for text, field in self._pieces
        )

    @property
    def fixed_characters(self) -> int:
        return len(_FIELD.sub("", self.text).replace("*", ""))

    @cached_property
    def depths_of_fields(self) -> dict[str, list[int]]:
        """Where each field stands: 0 is the file's name, 1 its folder, and so on."""
        return {
            field: [depth for depth, level in enumerate(self._levels) if f"{{{field}}}" in level] or [-1]
            for field in self.fields
        }

    def is_open_at(self, depth: int) -> bool:
        """Whether the name at this depth has a field or a wildcard."""
        level = "" if self.is_one_file or depth >= len(self._levels) else self._levels[depth]
        return any(sign in level for sign in "*?[{")

    def stars(self, path: str, values: Values) -> list[tuple[int, str]]:
        """Return the depth and the text of what each * matches in a path whose fields have these values."""
        pieces = [place for place, (text, _) in enumerate(self._pieces) if text == "*"]
        if not pieces or (ends := next(self._ends_from(path, [0], values, False), None)) is None:
            return []
        return [(path.count("/", ends[place]), path[ends[place] : ends[place + 1]]) for place in pieces]

    def _cuts(self, path: str) -> list[Values]:
        """Return the ways to cut a path into fields.

        A number is cut in two only if there is no other way, so that rep10 never passes for rep1.
        """
        ways = list(self._ends_from(path, [0], {}, False)) or list(self._ends_from(path, [0], {}, True))
        fields = [(place, field) for place, (_, field) in enumerate(self._pieces) if field]
        cuts = ({field: path[ends[place] : ends[place + 1]] for place, field in fields} for ends in ways)
        return list({tuple(cut.values()): cut for cut in cuts}.values())

    def _ends_from(
        self, path: str, ends: list[int], values: Values, cuts_numbers: bool
    ) -> Iterator[list[int]]:
        """Yield each way to match the path to the template, as the offsets at which its pieces begin and end.

        `ends` has the offsets of the pieces that are matched so far, and `values` their fields.
        """
        if len(ends) > len(self._pieces):
            if ends[-1] == len(path):
                yield ends
            return
        at, (text, field) = ends[-1], self._pieces[len(ends) - 1]
        for end in _ends(path, at, text, field, values):
            if not field:
                yield from self._ends_from(path, [*ends, end], values, cuts_numbers)
            elif (field not in self._allowed or self._allowed[field].fullmatch(path, at, end)) and (
                cuts_numbers or not (_is_within_number(path, at) or _is_within_number(path, end))
            ):
                yield from self._ends_from(path, [*ends, end], {**values, field: path[at:end]}, cuts_numbers)


def _compiled(expression: str, path: str) -> re.Pattern[str]:
    try:
        return re.compile(expression)
    except (re.error, OverflowError, RecursionError) as error:
        raise BadUsageError(
            f"{printable(path)}: {expression!r} is not a regular expression: {error}."
        ) from None


def _ends(path: str, at: int, piece: str, field: str | None, values: Values) -> range | list[int]:
    """Return where a piece of the template that begins at `at` may end, the farthest first."""
    if piece == "**/":
        return [end for end in range(len(path), at - 1, -1) if end == at or path[end - 1] == "/"]
    if (field and field not in values) or piece.startswith("*"):
        return range((path + "/").index("/", at), at if field else at - 1, -1)
    if piece == "?" or (piece.startswith("[") and piece.endswith("]")):
        return [at + 1] if _one_of(piece).match(path[at : at + 1].replace("/", "")) else []
    fixed = values[field] if field else piece
    return [at + len(fixed)] if path.startswith(fixed, at) else []


def _is_within_number(path: str, place: int) -> bool:
    return 0 < place < len(path) and path[place - 1 : place + 1].isdigit()


@cache
def _one_of(piece: str) -> re.Pattern[str]:
    return re.compile(fnmatch.translate(piece))
