"""Finding the nearest past cases."""
