"""Reliability, availability and maintainability, after Garg, Rani and Sharma (2012)."""
