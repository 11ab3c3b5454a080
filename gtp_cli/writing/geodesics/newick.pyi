# What Python may call in newick.pyx.

from gtp_cli.writing.geodesics.writer import GeodesicWriter

class TreesWriter(GeodesicWriter): ...
