"""The commands: ask, call, show."""
