"""Many runs: maps, the optimum, ensembles and the paper's claims."""
