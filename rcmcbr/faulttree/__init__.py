"""The system model, its study files and its exact analysis."""
