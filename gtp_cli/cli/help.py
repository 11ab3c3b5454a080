"""A command whose help lists its options under headings."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import click

from gtp_cli.errors import BadUsageError

_HEADINGS = ("Options", "Output", "Which trees", "Taxa", "Edges", "Running")


class _Option(click.Option):
    def __init__(self, *arguments: Any, heading: str, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.heading = heading


def option_under(
    heading: str, *names: str, **settings: Any
) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Return a click option that the help lists under `heading`."""
    return click.option(*names, cls=_Option, heading=heading, **settings)


# These are values for `amended`. The first hides an option that a command accepts and ignores, and the second
# describes --prune where pairwise is refused.
IGNORED = {"hidden": True}
IN_ONE_SPACE = {"prune": {"metavar": "common", "help": "Keep the taxa that all trees share."}}


class _Command(click.Command):
    def __init__(
        self, *arguments: Any, amended: Mapping[str, Mapping[str, Any]] = {}, **settings: Any
    ) -> None:
        """Make a command. `amended` says, by an option's name, how its help differs in this command."""
        super().__init__(*arguments, **settings)
        for parameter in self.params:
            vars(parameter).update(amended.get(parameter.name or "", {}))

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        rows = defaultdict(list)
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (row := parameter.get_help_record(ctx)):
                default = "Running" if parameter.name == "help" else "Options"
                rows[getattr(parameter, "heading", default)].append(row)
        for heading in sorted(rows, key=_HEADINGS.index):
            with formatter.section(heading):
                formatter.write_dl(rows[heading])

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BadUsageError as error:
            raise click.UsageError(str(error), ctx) from None


command = partial(click.command, cls=_Command)
