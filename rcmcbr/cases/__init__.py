"""The case, the store, the workspace and the importers."""
