"""Where results go. A regular file is either complete or left as it was."""

import os
import re
import stat
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from gtp_cli.errors import GtpError
from gtp_cli.text import COMPRESSED_SUFFIXES, printable

_OPEN_DESCRIPTOR = re.compile(r"/(?:dev|proc/self)/fd/(\d+)")
_STANDARD_STREAMS = {None: 1, "-": 1, "/dev/stdout": 1, "/dev/stderr": 2}


class Output:
    """Opened before the work begins, so that a bad path fails early. Nothing shows until `outputs` ends."""

    def __init__(self, path: str | None, stack: ExitStack) -> None:
        self.label = "standard output" if path in (None, "-") else printable(path or "")
        self.target: Path | None = None  # the regular file to replace, if that is what the path is
        self._unfinished: Path | None = None
        self._compressor: Any = None
        with self._explained():
            self._descriptor = self._open(path)
            stack.callback(self._discard)
            if path is not None and path.lower().endswith(COMPRESSED_SUFFIXES):
                self._compressor = _compressor(path.lower())

    @property
    def is_compressed(self) -> bool:
        return self._compressor is not None

    @property
    def is_terminal(self) -> bool:
        return os.isatty(self._descriptor)

    def write(self, data: bytes) -> None:
        self._write_raw(self._compressor.compress(data) if self._compressor else data)

    def _write_raw(self, data: bytes) -> None:
        rest = memoryview(data)
        with self._explained():
            while rest:
                try:
                    rest = rest[os.write(self._descriptor, rest) :]
                except BlockingIOError:
                    import select

                    select.select([], [self._descriptor], [])

    def _open(self, path: str | None) -> int:
        if path in _STANDARD_STREAMS or path is None:
            return os.dup(_STANDARD_STREAMS[path])
        if descriptor := _OPEN_DESCRIPTOR.fullmatch(path):
            return os.dup(int(descriptor[1]))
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

    def _finish(self) -> None:
        if self._compressor:
            self._write_raw(self._compressor.flush())
        if self.target is None:
            return
        with self._explained():
            os.fsync(self._descriptor)
            if self._unfinished is None:
                self._unfinished = _unused_name_beside(self.target)
                # Any src_dir_fd makes Python call linkat, which alone can follow the link in /proc.
                os.link(f"/proc/self/fd/{self._descriptor}", self._unfinished, src_dir_fd=self._descriptor)

    def _publish(self) -> None:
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
        except BrokenPipeError:
            raise
        except OSError as error:
            raise GtpError(f"{self.label}: cannot be written: {error.strerror}.") from None


class Outputs:
    """The files of one run. They appear together, and only if the `with` block ends without an error."""

    def __init__(self) -> None:
        self._stack = ExitStack()
        self._opened: list[Output] = []

    def open(self, path: str | None) -> Output:
        self._opened.append(Output(path, self._stack))
        return self._opened[-1]

    def __enter__(self) -> "Outputs":
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        with self._stack:
            if error_type is None:
                for output in self._opened:
                    output._finish()
                for output in reversed(self._opened):
                    output._publish()


def _unused_name_beside(target: Path) -> Path:
    return target.with_name(f".{target.name[:50]}.{os.urandom(6).hex()}.part")


def _compressor(path: str) -> Any:
    """A bare compressor and no file object, which would write a valid ending even after a failure."""
    if path.endswith(".gz"):
        import zlib

        # Digits compress little better at higher levels, and several times slower.
        return zlib.compressobj(1, wbits=31)
    if path.endswith(".bz2"):
        import bz2

        return bz2.BZ2Compressor()
    if path.endswith(".xz"):
        import lzma

        return lzma.LZMACompressor(preset=1)
    import sys
    from importlib import import_module

    return import_module(
        "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd"
    ).ZstdCompressor()
