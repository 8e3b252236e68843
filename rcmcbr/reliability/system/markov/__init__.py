"""A repairable system as a Markov chain."""
