"""Did the chains mix? Read `diagnosis.py` first: `mixing.py` and `agreement.py` have its formulas."""
