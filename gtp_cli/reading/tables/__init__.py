"""Input that is not trees: a file enters, and a table leaves. Read `matrices.py` first."""
