"""Distance matrices as files.

`formats.py` has one record for each format. `writers.py` spells a matrix while its distances are computed.
"""
