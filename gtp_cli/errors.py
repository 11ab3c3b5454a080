"""What gtp raises and warns with."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec


class GtpError(Exception):
    """Bad data or failed I/O. The message says where, what was found and what to do."""


class BadUsageError(GtpError):
    """Options that cannot work together. The command line exits with 2 for it."""


class GtpWarning(UserWarning):
    """Something about the data or a result that the caller should know."""


@contextmanager
def blamed_on(files: Sequence[str]) -> Iterator[None]:
    """If all the trees came from one file, an error in the block begins with its name."""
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
