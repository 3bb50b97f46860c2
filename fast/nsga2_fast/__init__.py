"""The same algorithm as `nsga2_reference`, on numpy, and just as exact."""

from nsga2_fast.selection import ranks, select

__all__ = ["ranks", "select"]
