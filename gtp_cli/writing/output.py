"""Where results go. A regular file is either complete or left as it was."""

import os
import re
import stat
from collections.abc import Generator, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from gtp_cli import reporting
from gtp_cli.errors import BadUsageError, GtpError
from gtp_cli.text.file_names import COMPRESSED_SUFFIXES, uncompressed_name
from gtp_cli.text.names import printable
from gtp_cli.writing.compression import Block, compression_for

_OPEN_DESCRIPTOR = re.compile(r"/(?:dev|proc/self)/fd/(\d+)")
_STANDARD_STREAMS = {None: 1, "-": 1, "/dev/stdout": 1, "/dev/stderr": 2}


class Prepared(NamedTuple):
    """Data that an `Output` has made ready to be written."""

    block: Block
    starts_with_tabs: bool  # True if the first line has tabs, although the file's name ends in .csv.


class Output:
    """One file or stream to write to.

    It is opened before the work, so that a bad path fails early. A file appears only when `Outputs` ends.
    """

    def __init__(self, path: str | None, stack: ExitStack) -> None:
        self.path = path or "-"
        self.label = "standard output" if path in (None, "-") else printable(path or "")
        self.target: Path | None = None  # the regular file to replace, if that is what the path is
        self._unfinished: Path | None = None
        self.is_compressed = self.path.lower().endswith(COMPRESSED_SUFFIXES)
        self._compression = compression_for(self.path)
        # This is checked against the first data that is written.
        self._promises_commas = uncompressed_name(self.path).suffix.lower() == ".csv"
        # The reader may close the output, as `head` does. What is written after that is dropped.
        self.is_closed = False
        with self._explained():
            self._descriptor = self._open(path)
            stack.callback(self._discard)

    @property
    def is_terminal(self) -> bool:
        return os.isatty(self._descriptor)

    def write(self, data: bytes) -> None:
        self.write_prepared(self.prepare(data))

    def prepare(self, data: bytes) -> Prepared:
        """Compress `data` if the file's name asks for that. Several threads may call this at once."""
        has_tabs = self._promises_commas and data.find(b"\t", 0, data.find(b"\n")) >= 0
        return Prepared(self._compression.compress(data), has_tabs)

    def write_prepared(self, prepared: Prepared) -> None:
        """Write what `prepare` returned."""
        if not prepared.block.plain_size:
            return
        if self._promises_commas and prepared.starts_with_tabs:
            reporting.note(f"{self.label} has tabs between its columns, although its name ends in .csv.")
        self._promises_commas = False
        self._write_raw(self._compression.append(prepared.block))

    def write_all(self, parts: Generator[Prepared | None, None, None]) -> None:
        """Write the parts in turn, and stop making them once the reader has closed the pipe."""
        with closing(parts):
            for part in filter(None, parts):
                self.write_prepared(part)
                if self.is_closed:
                    return

    def write_lines(self, lines: Iterable[str]) -> None:
        self.write("".join(f"{line}\n" for line in lines).encode())

    def _write_raw(self, data: bytes) -> None:
        rest = memoryview(data)
        with self._explained():
            while rest and not self.is_closed:
                try:
                    rest = rest[os.write(self._descriptor, rest) :]
                except BrokenPipeError:
                    self.is_closed = True
                except BlockingIOError:
                    import select

                    select.select([], [self._descriptor], [])

    def _open(self, path: str | None) -> int:
        if (descriptor := _descriptor_named(path)) is not None:
            return os.dup(descriptor)
        assert path is not None
        try:
            mode = os.stat(path).st_mode
        except FileNotFoundError:
            if not path or path.endswith("/"):
                raise
            mode = None
        if mode is not None:
            # This also refuses a folder, and a file that is protected from writing.
            existing = os.open(path, os.O_WRONLY)
            if not stat.S_ISREG(mode):
                return existing
            os.close(existing)
        self.target = Path(os.path.realpath(path))
        opened = self._open_unfinished(self.target)
        if mode is not None:
            with suppress(OSError):
                os.fchmod(opened, stat.S_IMODE(mode))
        return opened

    def _open_unfinished(self, target: Path) -> int:
        # Where it can, the file has no name until it is complete, so that not even kill -9 leaves it behind.
        if hasattr(os, "O_TMPFILE") and os.path.isdir("/proc/self/fd"):
            with suppress(OSError):
                return os.open(target.parent, os.O_TMPFILE | os.O_WRONLY, 0o666)
        self._unfinished = _unused_name_beside(target)
        return os.open(self._unfinished, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o666)

    def finish(self) -> None:
        """Put all of the data on the disk, still under another name. Only `Outputs` calls this."""
        self._write_raw(self._compression.ending())
        if self.target is None:
            return
        with self._explained():
            os.fsync(self._descriptor)
            if self._unfinished is None:
                self._unfinished = _unused_name_beside(self.target)
                # Any src_dir_fd makes Python call linkat, which alone can follow the link in /proc.
                os.link(f"/proc/self/fd/{self._descriptor}", self._unfinished, src_dir_fd=self._descriptor)

    def publish(self) -> None:
        """Give the finished file its name. Only `Outputs` calls this."""
        if self.target is not None and self._unfinished is not None:
            with self._explained():
                self._unfinished.replace(self.target)

    def _discard(self) -> None:
        os.close(self._descriptor)
        if self._unfinished is not None:
            self._unfinished.unlink(missing_ok=True)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise GtpError(f"{self.label}: cannot be written: {error.strerror}.") from None


class Outputs:
    """The files of one command. They appear together, and only if the `with` block ends without an error."""

    def __init__(self, inputs: Iterable[str] = ()) -> None:
        """Start with no files open. No output may replace one of `inputs`, or another output."""
        self._stack = ExitStack()
        self._opened: list[Output] = []
        self._in_use = {_identity(0 if path == "-" else path) for path in inputs}

    def open(self, path: str | None) -> Output:
        self.reserve(path)
        self._opened.append(Output(path, self._stack))
        return self._opened[-1]

    def reserve(self, path: str | None) -> None:
        """Claim a path for an output, even one written by other means, or refuse it if it is in use."""
        descriptor = _descriptor_named(path)
        identity = _identity(path or "" if descriptor is None else descriptor)
        # A stream replaces nothing, but a later file must not replace what the shell sent it to.
        if descriptor is None and identity is not None and identity in self._in_use:
            raise BadUsageError(
                f"{printable(path or '')} would be overwritten while in use. Name another file."
            )
        self._in_use.add(identity)

    def open_if_named(self, path: str | None) -> Output | None:
        return self.open(path) if path else None

    def __enter__(self) -> "Outputs":
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        with self._stack:
            if error_type is None:
                for output in self._opened:
                    output.finish()
                for output in reversed(self._opened):
                    output.publish()


def _descriptor_named(path: str | None) -> int | None:
    """Return the open descriptor that a name such as /dev/stdout stands for, or None for a file's name."""
    if path is not None and (numbered := _OPEN_DESCRIPTOR.fullmatch(path)):
        return int(numbered[1])
    return _STANDARD_STREAMS.get(path)


def _identity(file: str | int) -> object:
    """Return a key that is equal for two names of one regular file, present or to come.

    It is None for a pipe or a device.
    """
    try:
        found = os.stat(file)
    except (OSError, OverflowError, ValueError):
        return os.path.realpath(file) if isinstance(file, str) and "\0" not in file else None
    return (found.st_dev, found.st_ino) if stat.S_ISREG(found.st_mode) else None


def _unused_name_beside(target: Path) -> Path:
    return target.with_name(f".{target.name[:50]}.{os.urandom(6).hex()}.part")
