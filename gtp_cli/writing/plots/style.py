"""What the plots share: a style that ignores the user's settings, and files that repeat byte for byte."""

import io
import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePath

from matplotlib import rc_context, style
from matplotlib.figure import Figure

from gtp_cli.writing.plots.fonts import cover_all_letters

_STYLE = {
    "text.parse_math": False,  # a $ in a name is a dollar
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "svg.hashsalt": "gtp",
    "pdf.fonttype": 42,
}
_NOT_XML = re.compile(rb"\xef\xbf[\xbe\xbf]|[\0-\x08\x0b\x0c\x0e-\x1f]")  # U+FFFE, U+FFFF and controls
_WITHOUT_DATE = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


@contextmanager
def picture_style() -> Iterator[None]:
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    with style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # `cover_all_letters` sees to them
        yield


def rendered(figure: Figure, path: str) -> bytes:
    """In the format that the suffix of `path` names."""
    kind = PurePath(path).name.rpartition(".")[2].lower()
    buffer = io.BytesIO()
    # A borrowed font may have outlines that a PDF can hold only as drawings.
    with rc_context({"pdf.fonttype": 3} if cover_all_letters(figure) else {}):
        figure.savefig(buffer, format=kind, dpi=130, metadata=_WITHOUT_DATE[kind])
    return _NOT_XML.sub("\ufffd".encode(), buffer.getvalue()) if kind == "svg" else buffer.getvalue()
