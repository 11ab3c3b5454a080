# What Python may call in table.pyx.

from gtp_cli.writing.paths.writer import PathWriter

HEADER: bytes

class TableWriter(PathWriter): ...
