"""What a sample of trees says: a file or folder for each question.

`Trees` or a `DistanceMatrix` enter, and a typed result leaves. `embedding.py` is a short one to read first.
"""
