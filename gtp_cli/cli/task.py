"""The steps around a command's one call: open the outputs, read, warn, draw, write and sum up."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from gtp_cli import reporting
from gtp_cli.api.trees import read_inputs, read_matrix
from gtp_cli.cli import command_line
from gtp_cli.cli.settings import Settings
from gtp_cli.errors import GtpError
from gtp_cli.kernel.metrics import Metric
from gtp_cli.reading.inputs import Input
from gtp_cli.reading.options import Needs
from gtp_cli.text.phrases import counted
from gtp_cli.treespace.matrix import DistanceMatrix
from gtp_cli.treespace.trees import Tree, Trees
from gtp_cli.writing.output import Output, Outputs

if TYPE_CHECKING:
    from gtp_cli.api.pictures import Picture


@contextmanager
def started(
    settings: Settings, inputs: Sequence[Input], output: str | None, plot: str | None = None
) -> Iterator["Task"]:
    """Open a command's outputs and yield its `Task`.

    They are opened before any work, so that a bad name fails early, and appear only if the block ends well.
    """
    with settings.outputs(inputs) as outputs:
        task = Task(settings, inputs, outputs, outputs.open(output))
        if plot:
            from gtp_cli.api.pictures import Picture

            task.picture = Picture(
                outputs.open(plot),
                settings.colour_by,
                command_line.as_typed(),
                settings.jobs,
                settings.colour_column,
            )
        yield task
    settings.summarise(task.summary)


@dataclass
class Task:
    """One command at work, with its inputs and its open outputs."""

    settings: Settings
    inputs: Sequence[Input]
    outputs: Outputs
    destination: Output  # of -o
    picture: "Picture | None" = None
    summary: str = ""

    def read(self, metric: Metric = "geodesic", needs: Needs = "pairs") -> tuple[Trees, int]:
        """Read the inputs, and return the trees with the number that belong to the first set (the rows)."""
        reading = replace(self.settings.reading.for_metric(metric), needs=needs)
        return read_inputs(self.inputs, reading, self.settings.jobs)

    def read_trees_or_matrix(
        self, metric: Metric, needs: Needs = "pairs"
    ) -> tuple[Trees | DistanceMatrix, Sequence[str]]:
        """Read the trees, or the matrix of --distances.

        Return them with the file that each tree came from.
        """
        if self.inputs[0].is_matrix:
            matrix, file = read_matrix(str(self.inputs[0].source))
            self.expect(matrix.names)
            return matrix, [file] * len(matrix.names)
        trees, _ = self.read(metric, needs)
        self.expect(trees.names)
        return trees, trees.files

    def read_with(self, option: str, count: int) -> tuple[Trees, list[Tree]]:
        """Read and return the sample, and apart from it the `count` trees of `option`, if that was given."""
        trees, rows = self.read(needs="one space")
        if (given := len(trees) - rows) not in (0, count):
            raise GtpError(
                f"{trees.files[-1]}: {option} takes exactly {counted(count, 'tree')}, "
                f"but this has {counted(given, 'tree')}."
            )
        self.expect(trees.names[:rows])
        return (trees[:rows], list(trees[rows:])) if given else (trees, [])

    def expect(self, names: Sequence[str]) -> None:
        """Check the table of --colour-by, if there is one, against the names of the trees."""
        if self.picture:
            self.picture.expect(names)

    def deliver(
        self,
        result: bytes,
        summary: str,
        cautions: Iterable[str] = (),
        draw: Callable[["Picture"], None] | None = None,
    ) -> None:
        """Warn of the cautions, draw the picture and write the result.

        The summary is printed at the very end.

        The cautions come first, since a page lists them.
        """
        warn_of(cautions)
        if self.picture and draw:
            draw(self.picture)
        self.destination.write(result)
        self.summary = summary


def warn_of(cautions: Iterable[str]) -> None:
    """Warn of what may make a result misleading.

    These are no faults in the data, so --strict lets them pass.
    """
    for caution in cautions:
        reporting.warn(caution)
