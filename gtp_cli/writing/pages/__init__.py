"""One HTML file to explore a result, which needs no network and no server.

`points.py` and `path.py` put a page together from Bokeh's `charts.py`, the trees of `drawings.py` and the
frame of `document.py`. In the browser, the scripts in `assets/` link them.
"""
