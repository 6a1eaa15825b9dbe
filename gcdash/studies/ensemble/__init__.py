"""Many centers by chance, with or without migration between them."""
