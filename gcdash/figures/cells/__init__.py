"""One center in pictures and words: its cells as dots, its clones through time, and its family tree."""
