"""One module for each family of threads, with its figures. `standards/registry.py` lists them."""
