"""The maintenance plan: what is in force, packaged into rounds, with its reasons."""
