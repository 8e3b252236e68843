"""Risk priority numbers and rankings."""
