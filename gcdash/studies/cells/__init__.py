"""One germinal center, cell by cell, with who descends from whom."""
