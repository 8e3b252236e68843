"""A whole system over time: replacements, Markov availability and RAM."""
