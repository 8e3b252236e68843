"""The release number, in a module that any layer may import."""

__version__ = "1.0.0"
