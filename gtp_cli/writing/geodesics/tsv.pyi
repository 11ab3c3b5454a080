# What Python may call in tsv.pyx.

from gtp_cli.writing.geodesics.writer import GeodesicWriter

HEADER: bytes

class TsvWriter(GeodesicWriter): ...
