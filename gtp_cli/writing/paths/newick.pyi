# What Python may call in newick.pyx.

from gtp_cli.writing.paths.writer import PathWriter

class TreesWriter(PathWriter): ...
