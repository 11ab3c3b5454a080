"""What gtp raises and warns with."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec


class GtpError(Exception):
    """Bad data, or a failure to read or write. The message says where, what was found and what to do.

    Examples
    --------
    >>> from gtp_cli import GtpError, read_trees
    >>> try:
    ...     read_trees("absent.nwk")
    ... except GtpError as error:
    ...     print(error)
    absent.nwk: cannot be read: No such file or directory.
    """


class BadUsageError(GtpError):
    """Options that cannot work together. The command line exits with 2 for it."""


class GtpWarning(UserWarning):
    """Something about the data or a result that the caller should know.

    Examples
    --------
    >>> import warnings, dendropy
    >>> from gtp_cli import GtpWarning, read_trees
    >>> negative = dendropy.Tree.get(data="(A:1,B:-1,C:1);", schema="newick")
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     trees = read_trees(negative)
    >>> caught[0].category is GtpWarning
    True
    """


@contextmanager
def blamed_on(files: Sequence[str]) -> Iterator[None]:
    """Put the file's name before any error in the block, if all the trees came from one file."""
    try:
        yield
    except GtpError as error:
        if len(set(files)) != 1 or type(error) is not GtpError or str(error).startswith(files[0]):
            raise
        raise GtpError(f"{files[0]}: {error}") from None


_EXTRAS = {"bokeh": "plot", "matplotlib": "plot", "scipy": "plot", "distributed": "cluster"}


def require_package(package: str, feature: str) -> None:
    """Fail before any work is done if an optional package is absent."""
    try:
        found = find_spec(package) is not None
    except ImportError:
        found = False
    if not found:
        raise GtpError(
            f"{feature} needs {package}, which is not installed. With gtp's own pip, run pip install "
            f"{package}, or in gtp's source folder pip install '.[{_EXTRAS[package]}]' for all that goes "
            f"with it."
        )
