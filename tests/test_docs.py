"""Runs the commands in the README and the docs, page by page, and checks the output that they show."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from gtp_cli import __version__
from gtp_cli.cli.group import gtp as gtp_group
from tests.conftest import GTP

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# make would build and test again, from within a test.
PRELUDE = f'make() {{ command make --dry-run -C {shlex.quote(str(ROOT))} "$@"; }}\n'


def blocks(page):
    found = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)
    return [(kind, text) for kind, text in found if "dask scheduler" not in text]


def is_plain(line):
    """Whether a line is one gtp command, in which a shell would do no more than remove the quotes."""
    return line.startswith("gtp ") and not re.search(
        r"""[][|&;<>()$`*?{}~\\"]""", re.sub("'[^']*'", "", line)
    )


def run_script(script, gtp=None):
    """Run commands and return their output. Given `gtp`, plain ones need no shell and no new process."""
    if gtp and all(map(is_plain, script.splitlines())):
        results = [gtp(*shlex.split(line, comments=True)[1:]) for line in script.splitlines()]
        return "".join(done.err + done.out for done in results)
    path = os.pathsep.join([str(Path(GTP).parent), os.environ["PATH"]])
    done = subprocess.run(
        ["bash", "-ec", PRELUDE + script],
        env=os.environ | {"PATH": path},
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    # A failure early in a pipeline does not show in the exit code.
    assert not re.search("gtp: error|Error", done.stderr)
    return done.stderr + done.stdout


def run_console(text, gtp):
    for entry in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, _, shown = entry.partition("\n")
        output = run_script(command, gtp)
        assert doctest.OutputChecker().check_output(shown, output, doctest.ELLIPSIS), output


def run_rule(text, _):
    # Snakemake joins the strings of a shell directive, and formats them as Python does.
    command = "".join(re.findall(r'"(.*)"', text.partition("shell:")[2]))
    run_script(command.format(output="from-rule.tsv"))
    assert Path("from-rule.tsv").read_text().startswith("rep\tmethod\t")


def run_python(text, _):
    examples = doctest.DocTestParser().get_doctest(text, {}, "docs", None, 0)
    assert doctest.DocTestRunner(verbose=False).run(examples).failed == 0


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_commands_run_as_written(page, write, gtp):
    shutil.copytree(ROOT / "examples", "examples")
    write(".venv/bin/activate", "")  # gtp is on the path already
    runners = {"sh": run_script, "console": run_console, "pycon": run_python, "snakemake": run_rule}
    for kind, text in blocks(page):
        # The README is a user's first try, so all of it goes through a shell to the installed command.
        runners[kind](text, None if page.name == "README.md" else gtp)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-").strip("?") for heading in headings]


@pytest.mark.parametrize("command", gtp_group.list_commands(None))
def test_the_reference_names_every_option(gtp, command):
    options = set(re.findall(r"--[a-z-]+", gtp(command, "--help").out))
    text = "".join((ROOT / "docs" / page).read_text() for page in ("options.md", "reference.md"))
    assert options <= set(re.findall(r"--[a-z-]+", text))


def test_completion_offers_the_options(gtp_process):
    words = {"_GTP_COMPLETE": "bash_complete", "COMP_WORDS": "gtp matrix --me", "COMP_CWORD": "2"}
    assert gtp_process(env=os.environ | words).out.split() == ["plain,--metric"]


def test_the_citation_and_the_changelog_have_this_version():
    assert f"\nversion: {__version__}\n" in (ROOT / "CITATION.cff").read_text()
    assert f"\n## {__version__} (20" in (ROOT / "CHANGELOG.md").read_text()
