"""The planner's app."""
