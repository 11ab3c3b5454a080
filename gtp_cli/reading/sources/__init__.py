"""Stage 1 of reading: a path enters, and plain bytes leave, whatever the compression and encoding.

Read `byte_stream.py` first. `cursor.py` walks through the bytes, with the compiled help of `lexer.pyx`.
`paths.py` comes before them all, and turns patterns and lists into paths.
"""
