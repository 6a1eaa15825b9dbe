"""One module for each page: its layout beside its callbacks."""
