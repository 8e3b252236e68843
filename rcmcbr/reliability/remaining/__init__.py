"""Remaining life from readings of a condition."""
