"""Deciding whether Algorithm 1 can give a set of survivors. `judge.py` has the order of work."""
