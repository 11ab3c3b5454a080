"""The Fréchet mean and the median: `Trees` enter and a `Mean` leaves. Read `centre.py` first."""
