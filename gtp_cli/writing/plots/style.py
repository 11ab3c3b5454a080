"""What the plots share: a style that ignores the user's settings, and files that repeat byte for byte."""

import io
import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import PurePath

from matplotlib import font_manager, rc_context, style
from matplotlib.figure import Figure
from matplotlib.text import Text

from gtp_cli import reporting
from gtp_cli.text.phrases import clipped

_USUAL = "DejaVu Sans"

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
        warnings.filterwarnings("ignore", "Glyph .* missing")  # `_cover_all_letters` sees to missing glyphs.
        yield


def rendered(figure: Figure, path: str) -> bytes:
    """Return a figure as a file in the format that the suffix of `path` names."""
    kind = PurePath(path).name.rpartition(".")[2].lower()
    buffer = io.BytesIO()
    # A borrowed font may have outlines that a PDF can hold only as drawings.
    with rc_context({"pdf.fonttype": 3} if _cover_all_letters(figure) else {}):
        figure.savefig(buffer, format=kind, dpi=130, metadata=_WITHOUT_DATE[kind])
    return _NOT_XML.sub("\ufffd".encode(), buffer.getvalue()) if kind == "svg" else buffer.getvalue()


def _cover_all_letters(figure: Figure) -> bool:
    """Give the figure's texts fonts to fall back on for rare letters, or warn.

    Return whether it added any.
    """
    texts = [text for text in figure.findobj(Text) if not text.get_text().isascii()]
    lacking = _lacking(
        font_manager.findfont(_USUAL), {letter for text in texts for letter in text.get_text()}
    )
    families = [_USUAL]
    # Matplotlib's list of fonts is not asked, since it misses those that were installed after it was made.
    for path in sorted(font_manager.findSystemFonts(), key=_plain_first) if lacking else ():
        # A font that cannot be read or scaled is passed over.
        with suppress(OSError, RuntimeError, ValueError):
            if lacking and (still_lacking := _lacking(path, lacking)) != lacking:
                name = font_manager.ttfFontProperty(font_manager.get_font(path)).name
                font_manager.fontManager.addfont(path)
                families.append(name)
                lacking = still_lacking
    for text in texts:
        text.set_fontfamily(families)
    if lacking:
        reporting.warn(
            f"no font here has the letters {clipped(''.join(sorted(lacking)), 12)}, so the plot shows them "
            "as boxes. Install one that does, such as Noto Sans CJK, or write the plot as .html."
        )
    return len(families) > 1


def _lacking(path: str, letters: set[str]) -> set[str]:
    known = font_manager.get_font(path).get_charmap()
    return {letter for letter in letters if ord(letter) not in known and letter.isprintable()}


def _plain_first(path: str) -> tuple[bool, bool, str]:
    name = path.lower()
    return any(word in name for word in ("bold", "italic", "light", "thin", "black")), "serif" in name, path
