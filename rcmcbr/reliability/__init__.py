"""Life fits, intervals, Markov chains, RAM and remaining life."""
