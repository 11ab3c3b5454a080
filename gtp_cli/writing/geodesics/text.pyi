# What Python may call in text.pyx.

from gtp_cli.writing.geodesics.writer import GeodesicWriter

class TextWriter(GeodesicWriter): ...
