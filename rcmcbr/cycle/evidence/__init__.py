"""What the history, the studies and similar cases say about the case being revised."""
