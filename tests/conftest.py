import os
import signal
import subprocess
import sys
import tempfile
import warnings
from contextlib import ExitStack, redirect_stderr, redirect_stdout
from pathlib import Path
from unittest import mock

# As in the command, and before NumPy is imported. Idle threads of OpenBLAS would spin in every worker.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest

from gtp_cli.cli import boundary, console
from tests.samples import THREE_TREES

GTP = str(Path(sys.executable).with_name("gtp"))


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def write():
    """Writes a file in the test's folder, and returns its name."""

    def write(name, content):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    return write


@pytest.fixture
def three(write):
    return write("three.nwk", THREE_TREES)


@pytest.fixture(autouse=True, scope="session")
def _with_ctrl_c():
    """Under nohup or in a background job SIGINT is ignored, and the tests' processes would inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def _eager_workers(monkeypatch):
    """Commands share out even work that is too small to be worth it."""
    monkeypatch.setattr("gtp_cli.parallel.maps._WORTH_AN_IMPORT", 0)
    monkeypatch.setattr("gtp_cli.parallel.maps._WORTH_A_POOL", 0)


@pytest.fixture
def gtp():
    """Runs a command in this process, and checks its exit code."""
    return _checked(_run_here)


@pytest.fixture
def gtp_process():
    """Runs the installed command, for tests of the process itself. It takes the options of subprocess.run."""

    def run(arguments, stdin, **options):
        return subprocess.run([GTP, *arguments], input=stdin, capture_output=True, timeout=120, **options)

    return _checked(run)


def _checked(run):
    def checked_run(*arguments, code=0, stdin=b"", **options):
        done = run(
            list(map(str, arguments)), stdin if isinstance(stdin, bytes) else stdin.encode(), **options
        )
        done.out, done.err = done.stdout.decode(errors="replace"), done.stderr.decode()
        assert done.returncode == code, done.err
        assert "Traceback" not in done.err
        assert "fault in gtp" not in done.err
        return done

    return checked_run


def _run_here(arguments, stdin):
    """Run gtp with temporary files for its three standard streams, since it writes to their descriptors."""
    with ExitStack() as stack:
        files = [stack.enter_context(tempfile.TemporaryFile(buffering=0)) for _ in range(3)]
        files[0].write(stdin)
        files[0].seek(0)
        for descriptor, file in enumerate(files):
            saved = os.dup(descriptor)
            stack.callback(os.close, saved)
            stack.callback(os.dup2, saved, descriptor)
            os.dup2(file.fileno(), descriptor)
        streams = [
            stack.enter_context(
                open(descriptor, mode, encoding="utf-8", errors="backslashreplace", closefd=False)
            )
            for descriptor, mode in enumerate("rww")
        ]
        with (
            mock.patch.multiple(sys, argv=["gtp", *arguments], stdin=streams[0]),
            redirect_stdout(streams[1]),
            redirect_stderr(streams[2]),
            warnings.catch_warnings(),
        ):
            warnings.resetwarnings()
            warnings.simplefilter("ignore", DeprecationWarning)
            warnings.simplefilter("ignore", ResourceWarning)
            warnings.showwarning = lambda message, *_, **__: console.warning(str(message))
            code = boundary.run_command()
        for stream, file in zip(streams[1:], files[1:], strict=True):
            stream.flush()
            file.seek(0)
        return subprocess.CompletedProcess(arguments, code, files[1].read(), files[2].read())
