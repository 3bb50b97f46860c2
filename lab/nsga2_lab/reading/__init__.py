"""The one reader of objective files. `objectives.py` has the order of work."""
