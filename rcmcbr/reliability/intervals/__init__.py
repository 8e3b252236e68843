"""How often to do a task, for each maintenance policy."""
