"""The ranking methods. `catalogue` lists them, and `method` is what each must provide."""
