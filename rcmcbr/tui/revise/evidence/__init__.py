"""The evidence under a step: what it suggests, and the ways to add to it."""
