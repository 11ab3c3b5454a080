"""The frame of every page: the report, the parts of its body, their data and all scripts, in one file."""

import json
import re
from collections.abc import Mapping, Sequence
from html import escape
from importlib.resources import files
from typing import Any, NamedTuple

from bokeh.embed import json_item
from bokeh.resources import Resources

from gtp_cli import __version__

# With this policy, the browser itself refuses any request.
_POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
_IMPORT_OR_EXPORT = re.compile(r"^import [^;]*;\n|^export ", re.MULTILINE)


class Preamble(NamedTuple):
    """The text that stands above a page's pictures."""

    command: str  # as it was typed
    warnings: Sequence[str]
    notes: Sequence[str]
    report: str


def paragraphs(texts: Sequence[str], kind: str = "hint") -> str:
    return "".join(f'<p class="{kind}">{escape(text)}</p>' for text in texts if text)


def report_section(preamble: Preamble, ending: str = "") -> str:
    """Return the warnings, the notes and the report as HTML. `ending` is more HTML to follow the report."""
    warnings = paragraphs([f"Warning: {text}" for text in preamble.warnings], "warning")
    notes = paragraphs([f"Note: {text}" for text in preamble.notes])
    report = f'<pre id="report">{escape(preamble.report.rstrip())}</pre>' if preamble.report else ""
    return f"<details open><summary>Report</summary>{warnings}{notes}{report}{ending}</details>"


def page(title: str, command: str, body: str, chart: Any, data: Mapping[str, Any], *scripts: str) -> bytes:
    """Return a whole page.

    `body` is HTML, with an element "chart" for Bokeh to fill. `scripts` name the files that it runs, after
    trees.js.
    """
    # Without a "<", no name can end the element that holds the data.
    record = json.dumps({**data, "chart": json_item(chart, "chart")}, separators=(",", ":"), allow_nan=False)
    library = "\n".join(Resources(mode="inline", components=["bokeh"], log_level="warn").js_raw)
    own = _IMPORT_OR_EXPORT.sub("", "".join(map(_asset, ("trees.js", *scripts))))
    safe_record = record.replace("<", "\\u003c")
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{escape(title)}</title>
<style>{_asset("page.css")}</style>
</head>
<body>
<h1>{escape(title)}</h1>
<p class="hint">gtp {__version__}: <code>{escape(command)}</code></p>
<noscript>The pictures need JavaScript.</noscript>
{body}
<script type="application/json" id="data">{safe_record}</script>
<script>{library}</script>
<script type="module">{own}</script>
</body>
</html>
""".encode()


def _asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text(encoding="utf-8")
