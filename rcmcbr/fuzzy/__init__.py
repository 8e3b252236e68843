"""Fuzzy numbers, term scales, experts and aggregation."""
