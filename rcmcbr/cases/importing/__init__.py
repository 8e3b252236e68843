"""Turning worksheets and work orders into cases: a preview, then one commit."""
