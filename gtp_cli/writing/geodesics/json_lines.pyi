# What Python may call in json_lines.pyx.

from gtp_cli.writing.geodesics.writer import GeodesicWriter

class JsonWriter(GeodesicWriter): ...
