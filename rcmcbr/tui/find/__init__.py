"""The Find tab: from a typed failure to the nearest past cases."""
