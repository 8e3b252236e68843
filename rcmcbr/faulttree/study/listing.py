"""Names in a sentence."""

from collections.abc import Iterable


def some(names: Iterable[str], limit: int = 5) -> str:
    """The first few, each once, and how many more there are."""
    listed = list(dict.fromkeys(names))
    if len(listed) > limit:
        return f"{', '.join(listed[:limit])} and {len(listed) - limit:,} more"
    return " and ".join(filter(None, (", ".join(listed[:-1]), *listed[-1:])))
