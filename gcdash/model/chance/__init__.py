"""The model with whole cells, which divide, mutate and die by chance."""
