"""Case-based reasoning for reliability-centred maintenance."""

__version__ = "1.0.0"
