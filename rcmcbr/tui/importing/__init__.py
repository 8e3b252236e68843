"""Importing a worksheet or work orders."""
