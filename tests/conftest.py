import subprocess
import sys
from pathlib import Path

import pytest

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


@pytest.fixture
def _eager_workers(write, monkeypatch):
    """Commands share out even work that is too small to be worth it."""
    code = "from gtp_cli.parallel import maps; maps._WORTH_AN_IMPORT = maps._WORTH_A_POOL = 0"
    monkeypatch.setenv("PYTHONPATH", str(Path(write("eager/sitecustomize.py", code)).parent))


@pytest.fixture
def gtp():
    """Runs the installed command, and checks its exit code."""

    def run(*arguments, code=0, stdin=b"", **options):
        stdin = stdin if isinstance(stdin, bytes) else stdin.encode()
        done = subprocess.run(
            [GTP, *map(str, arguments)], input=stdin, capture_output=True, timeout=120, **options
        )
        done.out, done.err = done.stdout.decode(errors="replace"), done.stderr.decode()
        assert done.returncode == code, done.err
        assert "Traceback" not in done.err
        assert "fault in gtp" not in done.err
        return done

    return run
