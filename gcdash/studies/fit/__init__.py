"""Which parameters a measured time course implies, and how surely. `docs/fit.md` gives the method."""
