"""What a new user meets on a machine that lacks something."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from gtp_cli.cli import boundary

MAKE_VENV = Path(__file__).parents[1] / ".ci" / "make-venv"
TOO_OLD = "#!/bin/sh\nexit 1\n"


def make_venv(*arguments, **environment):
    command = ["/bin/sh", MAKE_VENV, "venv", *arguments]
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)


@pytest.fixture
def program(write):
    def program(name, text):
        Path(write(name, text)).chmod(0o755)
        return os.path.abspath(name)

    return program


def test_an_old_python_is_refused_at_once(program):
    done = make_venv(program("python3", TOO_OLD))
    assert (done.returncode, "3.11" in done.stderr, os.path.exists("venv")) == (1, True, False)


@pytest.mark.parametrize(
    ("compiler", "advice"), [("exit 1", "xcode-select"), ("grep -q stdlib", "python3-dev")]
)
def test_a_missing_compiler_or_header_is_named(program, compiler, advice):
    done = make_venv(sys.executable, CC=program("cc", f"#!/bin/sh\n{compiler}\n"))
    assert (done.returncode, advice in done.stderr, os.path.exists("venv")) == (1, True, False)


def test_a_newer_python_on_the_path_replaces_an_old_environment(program, write):
    program("venv/bin/python", TOO_OLD)
    write("venv/pyvenv.cfg", "")
    for name in ("python3", "python3.14", "python3.13"):
        program(f"bin/{name}", TOO_OLD)
    program(
        "bin/python3.12",
        f'#!/bin/sh\n[ "$1" = -m ] && set -- "$@" --without-pip\nexec "{sys.executable}" "$@"\n',
    )
    assert make_venv(PATH=f"{os.path.abspath('bin')}:{os.environ['PATH']}").returncode == 0
    assert subprocess.run(["venv/bin/python", "-c", ""]).returncode == 0


def test_windows_is_told_of_wsl(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(SystemExit, match="WSL"):
        boundary.main()


def test_the_help_is_written_where_the_encoding_lacks_its_letters(gtp_process):
    assert "--steps" in gtp_process("path", "--help", env=os.environ | {"PYTHONIOENCODING": "ascii"}).out
