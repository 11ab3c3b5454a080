# What Python may call in text.pyx.

from gtp_cli.writing.paths.writer import PathWriter

class TextWriter(PathWriter): ...
