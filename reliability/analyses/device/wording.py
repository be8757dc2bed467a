"""Phrases that the analyses of a design share."""

from collections.abc import Sequence

LAW_PHRASES = {"exponential": "the exponential law", "dn_rule": "the paper's DN rule", "dn_exact": "the exact DN law"}
_MOST_LISTED = 6


def some_of(names: Sequence[str]) -> str:
    """The first few. A line's name may hold commas, so semicolons part them."""
    more = len(names) - _MOST_LISTED
    return "; ".join(names[:_MOST_LISTED]) + (f" and {more:,} more" if more > 0 else "")
