"""The plan as a workbook, a page and flat records."""
