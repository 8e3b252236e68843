"""Reuse, revise and retain, with the decision diagrams and the evidence for a revision."""
