"""Exact analysis: the tree is split into independent modules, each a decision diagram."""
