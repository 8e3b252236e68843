"""The Revise screen: one file for each step, and the evidence beside them."""
