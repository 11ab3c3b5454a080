"""Stage 1 of reading: a path enters, and plain bytes leave, whatever the compression and encoding.

Read `byte_stream.py` first. `cursor.py` walks through the bytes, with the compiled help of `lexer.pyx`.
Before any file is opened, `file_patterns.py` and `templates.py` turn patterns, lists and {fields} into paths.
"""
