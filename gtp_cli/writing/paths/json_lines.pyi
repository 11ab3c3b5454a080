# What Python may call in json_lines.pyx.

from gtp_cli.writing.paths.writer import PathWriter

class JsonWriter(PathWriter): ...
