"""Keeping users' text as text in a CSV file."""


def inert(text: str) -> str:
    """A spreadsheet would run text that starts like a formula, unless an apostrophe comes first.

    >>> [inert(text) for text in ("=1+1", "-x", "plain")]
    ["'=1+1", "'-x", 'plain']
    """
    is_risky = text.startswith(("\t", "\r")) or text.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{text}" if is_risky else text
