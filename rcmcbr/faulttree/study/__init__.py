"""Study files: reading, writing, and the opinions in them."""
