"""The Python verbs, published through the top-level package."""
