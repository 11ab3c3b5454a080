"""Endless input is refused, under a memory cap of 2 GB."""

import subprocess
from contextlib import suppress

import pytest

from tests.conftest import GTP
from tests.processes import limit_memory


@pytest.mark.parametrize(
    ("start", "repeated"),
    [
        (b"", b"("),
        (b"", b"["),
        (b"(A:1,[", b"comment "),
        (b"(A:1,'", b"name"),
        (b"(", b"a,"),
        (b"", b" \n"),
        (b"", b"word "),
        (b"", b"a line of prose\n"),
        (b"#NEXUS\nbegin taxa; taxlabels ", b"a "),
        (b"#NEXUS\nbegin paup;\n", b"set x;\n"),
        (b"<?xml version='1.0'?><nexml>", b"<a>"),
    ],
)
def test_endless_input(start, repeated):
    with subprocess.Popen(
        [GTP, "matrix", "-"],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        bufsize=0,
        preexec_fn=limit_memory,
    ) as process:
        with suppress(BrokenPipeError):
            process.stdin.write(start)
            for _ in range(1000):
                process.stdin.write(repeated * (2**20 // len(repeated)))
            process.kill()
        message = process.stderr.read().decode()
    assert process.returncode == 1
    assert "error: standard input" in message
    assert "limit" in message
