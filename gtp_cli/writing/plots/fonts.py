"""Finds fonts for the letters that Matplotlib's own lacks, such as those of Chinese and Japanese."""

from contextlib import suppress

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text

from gtp_cli import reporting
from gtp_cli.text.phrases import clipped

_USUAL = "DejaVu Sans"


def cover_all_letters(figure: Figure) -> bool:
    """Gives the figure's texts other fonts to fall back on, or warns. Whether it has found any."""
    texts = [text for text in figure.findobj(Text) if not text.get_text().isascii()]
    lacking = _lacking(
        font_manager.findfont(_USUAL), {letter for text in texts for letter in text.get_text()}
    )
    families = [_USUAL]
    # Matplotlib's list of fonts is not asked, since it misses those that were installed after it was made.
    for path in sorted(font_manager.findSystemFonts(), key=_plain_first) if lacking else ():
        with suppress(OSError, RuntimeError, ValueError):  # a font that cannot be read, or not be scaled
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
