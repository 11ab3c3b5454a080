"""The `gtp` command itself."""

from importlib import import_module

import click

from gtp_cli import __version__

_BY_PURPOSE = {
    "Distances and paths": ["matrix", "path", "nearest"],
    "Questions about a sample": ["diagnose", "genes", "outliers", "cluster", "compare"],
    "Summaries and coordinates": ["mean", "embed", "logmap", "project"],
    "Input": ["check"],
}
_COMMANDS = [name for names in _BY_PURPOSE.values() for name in names]


class _Commands(click.Group):
    """Imports only the subcommand that is asked for."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return _COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"gtp_cli.cli.{cmd_name}"), cmd_name)
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        """Find the command that the first argument names, and suggest a like one if it is mistyped.

        click itself suggests only commands that have been imported, and before 8.4 none.
        """
        if args[0] not in _COMMANDS and not ctx.resilient_parsing:
            from difflib import get_close_matches

            for like in get_close_matches(args[0].lower(), _COMMANDS, n=1):
                ctx.fail(f"No such command {args[0]!r}. Did you mean {like!r}?")
        return super().resolve_command(ctx, args)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, _COMMANDS))
        for purpose, names in _BY_PURPOSE.items():
            commands = filter(None, (self.get_command(ctx, name) for name in names))
            with formatter.section(purpose):
                formatter.write_dl(
                    [(f"{command.name:{width}}", command.short_help or "") for command in commands]
                )

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            # This happens when a command's help goes to `head`, and click would exit with 1.
            return 0


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(__version__, message="gtp %(version)s")
def gtp() -> None:
    """Exact geodesic distances between phylogenetic trees, in Billera-Holmes-Vogtmann tree space.

    \b
    Examples:
      gtp matrix trees.nwk -o dist.tsv
      gtp path a.nwk b.nwk
      gtp diagnose run1.t run2.t --burnin 25%
      gtp genes 'loci/*.treefile' --clean clean.nwk
      gtp compare 'est/rep{rep}_{method}.tre' --against 'true/rep{rep}.nwk'
    """
