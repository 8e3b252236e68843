"""The Open-PSA model exchange format."""
