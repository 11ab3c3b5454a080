"""What the options that every command has come to: the inputs, the outputs and the way to read."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import wraps
from typing import Any

import click

from gtp_cli import reporting
from gtp_cli.cli import command_line, console
from gtp_cli.cli.shared import SHARED
from gtp_cli.kernel.metrics import Metric
from gtp_cli.reading.inputs import Input
from gtp_cli.reading.options import ReadOptions, UserOptions
from gtp_cli.reading.records import TreeFile
from gtp_cli.reading.sources.file_patterns import expanded, listed_paths
from gtp_cli.text.file_names import names_file_of
from gtp_cli.writing.output import Outputs


@dataclass(frozen=True)
class Settings:
    reading: ReadOptions
    jobs: int | None
    quiet: bool
    files_from: str | None
    colour_by: str | None
    colour_column: str | None

    def inputs(self, paths: Sequence[str], against: Sequence[str] = (), paired: bool = False) -> list[Input]:
        """Return the inputs: TREES, and then those of --against, which get no burn-in or thinning."""
        rows = [Input(file, keeps_gaps=paired) for file in files_of(self.arguments(paths))]
        return rows + [
            Input(file, is_column=True, is_sampled=False, keeps_gaps=paired) for file in files_of(against)
        ]

    def arguments(self, paths: Sequence[str], name: str = "TREES") -> list[str]:
        """Return the path arguments and then the paths in --files-from, and refuse if there are neither."""
        if not paths and self.files_from is None:
            raise click.UsageError(f"Missing argument '{name}...'.")
        command_line.warn_of_expanded_against(paths, self.files_from is not None)
        return [*paths, *self.listed_files()]

    def listed_files(self) -> list[str]:
        with reporting.gathered():
            return [] if self.files_from is None else listed_paths(TreeFile.named(self.files_from))

    def trees_or_matrix(self, paths: Sequence[str], distances: str | None, metric: Metric) -> list[Input]:
        """Return the inputs of a command that takes either TREES or --distances."""
        if bool(paths or self.files_from) == (distances is not None):
            raise click.UsageError("Give either TREES or --distances.")
        if distances is None:
            return self.inputs(paths)
        if self.reading.changes_trees or metric != "geodesic":
            raise click.UsageError(
                "--distances takes a finished matrix. Options for trees belong to gtp matrix."
            )
        return [Input(distances, is_matrix=True)]

    def outputs(self, inputs: Sequence[Input]) -> Outputs:
        """Return the keeper of the command's output files, none of which may replace a file that it reads."""
        paths = [str(item.source) for item in inputs]
        paths += [names_file_of(str(item.source)) for item in inputs if item.is_matrix]
        paths += [
            str(path)
            for path in (self.files_from, self.colour_by, self.reading.rename, self.reading.exclude)
            if path is not None
        ]
        if paths.count("-") > 1:
            raise click.UsageError("Standard input (-) can be read only once.")
        return Outputs(paths)

    def summarise(self, text: str) -> None:
        """Print the figures that go with a result on standard error, unless --quiet is given."""
        if text and not self.quiet:
            console.say(text)


def files_of(paths: Sequence[str]) -> list[str]:
    return [file for path in paths for file in expanded(path)]


def shared_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the options that every command has. The command gets their values as one argument, `settings`."""

    @wraps(command)
    def with_settings(
        *, no_leaf_edges: bool, jobs: int | None, quiet: bool, files_from: str | None, **others: Any
    ) -> Any:
        given = {field.name: others.pop(field.name) for field in fields(UserOptions) if field.name in others}
        if given["fill"] and given["prune"]:
            raise click.UsageError("--fill gives every tree all taxa, so it does not go with --prune.")
        if given["outgroup"] and given["rooted"] is False:
            raise click.UsageError("--outgroup roots the trees, so it does not go with --unrooted.")
        reading = ReadOptions(leaf_edges=not no_leaf_edges, **given)
        colours = others.pop("colour_by", None), others.pop("colour_column", None)
        settings = Settings(reading, jobs, quiet, files_from, *colours)
        if settings.colour_column is not None and settings.colour_by is None:
            raise click.UsageError("--colour-column needs --colour-by.")
        if settings.colour_by is not None and not others["plot"]:
            raise click.UsageError("--colour-by needs --plot.")
        with reporting.listening(console.Terminal(quiet, reading.strict)):
            return command(settings=settings, **others)

    for option in reversed(SHARED):
        with_settings = option(with_settings)
    return with_settings
